import { METRIC_NAME } from '../../../model/labels/labels';
import type { Matcher } from '../../../model/labels/matchers';
import { formatCount, plural } from '../../../model/text/strings';
import { toFailure } from '../../../sources/source-error';
import { useActiveSource } from '../../shared/source/active-source';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import type { Matching } from '../cardinality/counting';
import { isOutdated, useMatching, useWeighing } from '../cardinality/use-counts';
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

function Weight({ matching, label }: { matching: Matching; label: string }) {
  const { remote } = useActiveSource().info;
  const { weighing, error } = useWeighing(matching, label);
  const { total } = weighing ?? matching;
  return (
    <p className={classes.lead} role="status">
      <b>
        {formatCount(total)} {remote && 'active '}series
      </b>{' '}
      {total === 1 ? 'has' : 'have'} this label
      {weighing ? (
        <>
          , with {plural(weighing.values, 'value')}. Without it they would be{' '}
          <b>{formatCount(weighing.seriesWithout)}</b>, which is{' '}
          {formatPercentOf(total - weighing.seriesWithout, total)} fewer.
        </>
      ) : error ? (
        `. What dropping it would save could not be counted: ${toFailure(error).message}`
      ) : (
        '. Counting…'
      )}
    </p>
  );
}

/** One label across all metrics. */
export function LabelDetail({ label, matchers, change }: Props) {
  const wanted: Matcher[] = [{ name: label, op: '!=', value: '' }, ...matchers];
  const { data, error, refetch } = useMatching(wanted);
  return (
    <div className={classes.stack} aria-busy={isOutdated(data, wanted)}>
      <div>
        <Heading name={label} change={change}>
          <span className="dim">label</span>
          {data && <CountedAt time={data.time} />}
        </Heading>
        {data && data.total > 0 && <Weight matching={data} label={label} />}
      </div>
      <MatcherBar matchers={matchers} change={change} />
      {error ? (
        <ErrorState title="Its series could not be counted" error={error} onRetry={() => void refetch()} />
      ) : !data ? (
        <LoadingState label="Counting series…" />
      ) : data.total === 0 ? (
        <EmptyState title="No series has this label">
          {matchers.length > 0
            ? 'Remove a matcher to see more.'
            : 'Go back to the overview to see the labels.'}
        </EmptyState>
      ) : (
        <div className={`${classes.pair} ${classes.tall}`}>
          <ValueList
            title="Metrics with it"
            note="Pick one to open it."
            matching={data}
            label={METRIC_NAME}
            onPick={(metric) => change({ metric })}
          />
          <ValueList
            title={`Values of ${label}`}
            note="Pick one to narrow to it."
            matching={data}
            label={label}
            onPick={(value) => change({ matchers: withMatcher(matchers, { name: label, op: '=', value }) })}
          />
        </div>
      )}
    </div>
  );
}
