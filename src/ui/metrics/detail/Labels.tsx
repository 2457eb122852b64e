import { SegmentedControl } from '@mantine/core';
import { useState } from 'react';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import type { Matching } from '../cardinality/counting';
import { LabelRow, LabelTable, WeightCells } from '../cardinality/LabelTable';
import type { WeighedLabels } from '../cardinality/use-counts';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import { withMatcher, type ChangeView, type MetricsView } from '../view';
import { ValueList } from './ValueList';

interface Props {
  matching: Matching;
  weighed: WeighedLabels;
  view: MetricsView;
  change: ChangeView;
}

/** A metric's labels with what each costs in series, beside the values of one of them. */
export function Labels({
  matching,
  weighed: { labels, isRanked, isOutdated, error, retry },
  view,
  change,
}: Props) {
  const [op, setOp] = useState<'=' | '!='>('=');
  // Which label comes first is known only when all have been counted.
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
    <div className={`${panels.pair} ${panels.tall}`} aria-busy={isOutdated}>
      <Panel title="Labels" note="Those that make the most series come first.">
        {labels && labels.length > 0 && (
          <LabelTable isWeighed>
            {labels.map(({ name, weighing }) => (
              <LabelRow
                key={name}
                name={name}
                values={weighing?.values}
                isOpen={name === open}
                onOpen={() => change({ label: name })}
              >
                <WeightCells weighing={weighing} />
              </LabelRow>
            ))}
          </LabelTable>
        )}
        {labels?.length === 0 && <EmptyState title="This metric has no labels" />}
        {error ? (
          <ErrorState title="The labels could not all be counted" error={error} onRetry={retry} />
        ) : (
          !labels && <LoadingState />
        )}
      </Panel>
      {open !== undefined && (
        <ValueList
          key={open}
          title={`Values of ${open}`}
          note="Pick one to add a matcher."
          matching={matching}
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
