import { Fragment, memo } from 'react';
import type { LabelSummary } from '../../../explain/tree/label-summary';
import type { NodeFacts } from '../../../explain/tree/measure';
import { METRIC_NAME } from '../../../model/labels/labels';
import { formatCount, plural, quote } from '../../../model/text/strings';
import classes from './Tree.module.css';

const MAX_CHIPS = 24;
const EXAMPLE_VALUES = 5;

function examplesOf({ values }: LabelSummary): string {
  const lines = values.slice(0, EXAMPLE_VALUES).map(({ name, count }) => `${quote(name)} × ${count}`);
  return [...lines, ...(values.length > EXAMPLE_VALUES ? ['…'] : [])].join('\n');
}

/** Each label with its number of values, then those that the node drops. The tree handles their clicks. */
export const LabelChips = memo(function LabelChips({
  facts,
  tabIndex,
}: {
  facts: NodeFacts;
  tabIndex: number;
}) {
  const { dropped = [], added = [] } = facts;
  // One metric name says nothing that the selector does not.
  const labels = (facts.labels ?? []).filter(({ name, values }) => name !== METRIC_NAME || values.length > 1);
  const hidden = Math.max(labels.length - MAX_CHIPS, 0) + Math.max(dropped.length - MAX_CHIPS, 0);
  return (
    <>
      {labels.slice(0, MAX_CHIPS).map((label) => {
        const isNew = added.includes(label.name);
        return (
          <Fragment key={label.name}>
            <button
              type="button"
              className={classes.chip}
              tabIndex={tabIndex}
              title={examplesOf(label)}
              aria-label={`${isNew ? 'adds ' : ''}${label.name}: ${plural(label.values.length, 'value')}`}
              aria-haspopup="dialog"
              data-label={label.name}
              data-added={isNew || undefined}
            >
              {isNew && '+'}
              {label.name} <b>{formatCount(label.values.length)}</b>
            </button>{' '}
          </Fragment>
        );
      })}
      {dropped.length > 0 && (
        <span className={classes.dropped}>
          drops <del>{dropped.slice(0, MAX_CHIPS).join(', ')}</del>{' '}
        </span>
      )}
      {hidden > 0 && <span>and {plural(hidden, 'more label')}</span>}
    </>
  );
});
