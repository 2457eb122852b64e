import { SegmentedControl } from '@mantine/core';
import { useState } from 'react';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import type { Selection } from '../cardinality/counting';
import { LabelRow, LabelTable, WeightCells } from '../cardinality/LabelTable';
import type { WeighedLabel } from '../cardinality/use-counts';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import { withMatcher, type ChangeView, type MetricsView } from '../view';
import { ValueList } from './ValueList';

interface Props {
  selection: Selection;
  labels: readonly WeighedLabel[] | undefined;
  error: unknown;
  view: MetricsView;
  change: ChangeView;
}

/** A metric's labels with what each costs in series, beside the values of one of them. */
export function Labels({ selection, labels, error, view, change }: Props) {
  const [op, setOp] = useState<'=' | '!='>('=');
  // The first label stays open while the others are still being counted and ranked.
  const isRanked = labels?.every(({ weight }) => weight);
  const open =
    labels?.find(({ name }) => name === view.label)?.name ??
    (isRanked || error ? labels?.[0]?.name : undefined);
  const operators = (
    <SegmentedControl
      aria-label="A picked value is"
      data={[
        { value: '=', label: 'Kept' },
        { value: '!=', label: 'Left out' },
      ]}
      value={op}
      onChange={(value) => setOp(value === '=' ? '=' : '!=')}
    />
  );
  return (
    <div className={`${panels.pair} ${panels.tall}`}>
      <Panel title="Labels" note="Those that make the most series come first.">
        {labels && labels.length > 0 && (
          <LabelTable isWeighed>
            {labels.map(({ name, weight }) => (
              <LabelRow
                key={name}
                name={name}
                values={weight?.values}
                isOpen={name === open}
                onOpen={() => change({ label: name })}
              >
                <WeightCells total={selection.total} remaining={weight?.seriesWithout} />
              </LabelRow>
            ))}
          </LabelTable>
        )}
        {labels?.length === 0 && <EmptyState title="This metric has no labels" />}
        {error ? (
          <ErrorState title="The labels could not all be counted" error={error} />
        ) : (
          !labels && <LoadingState />
        )}
      </Panel>
      {open !== undefined && (
        <ValueList
          key={open}
          title={`Values of ${open}`}
          note="Pick one to add a matcher."
          selection={selection}
          label={open}
          controls={operators}
          onPick={(value) =>
            change({ label: open, matchers: withMatcher(view.matchers, { name: open, op, value }) })
          }
        />
      )}
    </div>
  );
}
