import { SegmentedControl } from '@mantine/core';
import { useState } from 'react';
import type { readLabels } from '../../../metrics/cardinality';
import type { CountedSeries } from '../../../sources/source';
import { retryFailed } from '../../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { LabelRow, LabelTable, SavingCells } from '../cardinality/LabelTable';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import { withMatcher, type ChangeView, type MetricsView } from '../view';
import { ValueList } from './ValueList';

interface Props {
  counted: CountedSeries;
  labels: ReturnType<typeof readLabels>;
  view: MetricsView;
  change: ChangeView;
}

/** A metric's labels with what each costs in series, beside the values of one of them. */
export function Labels({ counted, labels: { labels, isRanked, outdated, failure }, view, change }: Props) {
  const [op, setOp] = useState<'=' | '!='>('=');
  // Which label comes first is known only when all have been counted.
  const open =
    labels?.find(({ name }) => name === view.label)?.name ??
    (isRanked || failure ? labels?.[0]?.name : undefined);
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
    <div className={`${panels.pair} ${panels.tall}`} aria-busy={outdated}>
      <Panel title="Labels" subtitle="Those that make the most series come first.">
        {labels && labels.length > 0 && (
          <LabelTable hasSavings>
            {labels.map(({ name, cardinality }) => (
              <LabelRow
                key={name}
                name={name}
                values={outdated ? undefined : cardinality?.values}
                isOpen={name === open}
                onOpen={() => change({ label: name })}
              >
                <SavingCells cardinality={outdated ? undefined : cardinality} />
              </LabelRow>
            ))}
          </LabelTable>
        )}
        {labels?.length === 0 && <EmptyState title="This metric has no labels" />}
        {failure ? (
          <ErrorState title="The labels could not all be counted" error={failure} onRetry={retryFailed} />
        ) : (
          !labels && <LoadingState />
        )}
      </Panel>
      {open !== undefined && (
        <ValueList
          key={open}
          title={`Values of ${open}`}
          subtitle="Pick one to add a matcher."
          counted={counted}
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
