import { SegmentedControl } from '@mantine/core';
import { useState } from 'react';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { Bar } from '../Bar';
import type { Selection } from '../cardinality/counting';
import type { WeighedLabel } from '../cardinality/use-counts';
import { formatCount, formatShare } from '../figures';
import { Panel } from '../Panel';
import panels from '../panels.module.css';
import classes from '../tables.module.css';
import { withMatcher, type ChangeView, type MetricsView } from '../view';
import { ValueList } from './ValueList';

interface Props {
  selection: Selection;
  labels: readonly WeighedLabel[] | undefined;
  error: unknown;
  view: MetricsView;
  change: ChangeView;
}

function LabelRow({
  label: { name, weight },
  total,
  isOpen,
  open,
}: {
  label: WeighedLabel;
  total: number;
  isOpen: boolean;
  open: () => void;
}) {
  // On a server the two counts are taken apart, and series may have come in between.
  const saved = weight && Math.max(total - weight.seriesWithout, 0);
  return (
    <tr>
      <th scope="row">
        <button type="button" className={classes.name} aria-pressed={isOpen} onClick={open}>
          {name}
        </button>
      </th>
      <td>{weight ? formatCount(weight.values) : '…'}</td>
      <td>{weight ? formatCount(weight.seriesWithout) : '…'}</td>
      <td>
        <span className={classes.share}>{saved !== undefined && formatShare(saved, total)}</span>
        <Bar part={saved ?? 0} whole={total} />
      </td>
    </tr>
  );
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
          <table className={classes.table}>
            <thead>
              <tr>
                <th>Label</th>
                <th>Values</th>
                <th>Series without it</th>
                <th>Saved</th>
              </tr>
            </thead>
            <tbody>
              {labels.map((label) => (
                <LabelRow
                  key={label.name}
                  label={label}
                  total={selection.total}
                  isOpen={label.name === open}
                  open={() => change({ label: label.name })}
                />
              ))}
            </tbody>
          </table>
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
