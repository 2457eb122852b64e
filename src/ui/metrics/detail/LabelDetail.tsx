import { cardinalityRequest, seriesRequest, type SelectedSeries } from '../../../metrics/cardinality';
import { METRIC_NAME } from '../../../model/labels/labels';
import type { Matcher } from '../../../model/labels/matchers';
import { formatCount, plural } from '../../../model/text/strings';
import type { CountedSeries } from '../../../sources/source';
import { useActiveSource } from '../../shared/source/active-source';
import { retryFailed, useAnswer } from '../../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { CountedAt } from '../CountedAt';
import { formatPercentOf } from '../figures';
import classes from '../panels.module.css';
import { withMatcher, type ChangeView } from '../view';
import { Heading } from './Heading';
import { MatcherBar } from './MatcherBar';
import { ValueList } from './ValueList';

interface Props {
  label: string;
  matchers: readonly Matcher[];
  change: ChangeView;
}

function Saving({
  counted,
  selected,
  label,
}: {
  counted: CountedSeries;
  selected: SelectedSeries;
  label: string;
}) {
  const { remote } = useActiveSource().info;
  const { value: cardinality, failure } = useAnswer(cardinalityRequest(counted, label));
  const { total } = cardinality ?? selected;
  return (
    <>
      <strong>
        {formatCount(total)} {remote && 'active '}series
      </strong>{' '}
      {total === 1 ? 'has' : 'have'} this label
      {cardinality ? (
        <>
          , with {plural(cardinality.values, 'value')}. Without it they would be{' '}
          <strong>{formatCount(cardinality.seriesWithout)}</strong>, which is{' '}
          {formatPercentOf(total - cardinality.seriesWithout, total)} fewer.
        </>
      ) : failure ? (
        `. What dropping it would save could not be counted: ${failure.message}`
      ) : (
        '. Counting…'
      )}
    </>
  );
}

/** One label across all metrics. */
export function LabelDetail({ label, matchers, change }: Props) {
  const { now } = useActiveSource();
  const counted: CountedSeries = { matchers: [{ name: label, op: '!=', value: '' }, ...matchers], time: now };
  const { value: selected, failure, outdated } = useAnswer(seriesRequest(counted), { keepPrevious: true });
  return (
    <div className={classes.stack} aria-busy={outdated}>
      <div>
        <Heading name={label} change={change}>
          <span className="dim">label</span>
          {selected && <CountedAt time={selected.time} />}
        </Heading>
        {selected && selected.total > 0 && (
          <p className={classes.lead} role="status">
            {outdated ? 'Counting…' : <Saving counted={counted} selected={selected} label={label} />}
          </p>
        )}
      </div>
      <MatcherBar matchers={matchers} change={change} />
      {failure ? (
        <ErrorState title="Its series could not be counted" error={failure} onRetry={retryFailed} />
      ) : !selected || (outdated && selected.total === 0) ? (
        <LoadingState label="Counting series…" />
      ) : selected.total === 0 ? (
        <EmptyState title="No series has this label">
          {matchers.length > 0
            ? 'Remove a matcher to see more.'
            : 'Go back to the overview to see the labels.'}
        </EmptyState>
      ) : (
        <div className={`${classes.pair} ${classes.tall}`}>
          <ValueList
            title="Metrics with it"
            subtitle="Pick one to open it."
            counted={counted}
            label={METRIC_NAME}
            onPick={(metric) => change({ metric })}
          />
          <ValueList
            title={`Values of ${label}`}
            subtitle="Pick one to narrow to it."
            counted={counted}
            label={label}
            onPick={(value) => change({ matchers: withMatcher(matchers, { name: label, op: '=', value }) })}
          />
        </div>
      )}
    </div>
  );
}
