import { Button } from '@mantine/core';
import { memo, useMemo } from 'react';
import { totalOf, type MetricFamily } from '../../../metrics/families';
import { formatCount, plural } from '../../../model/text/strings';
import { toFailure } from '../../../sources/source-error';
import { useActiveSource } from '../../shared/source/active-source';
import { retryFailed } from '../../shared/source/use-answers';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { PrefixTrail } from '../catalogue/PrefixTrail';
import type { Catalogue } from '../catalogue/use-catalogue';
import { CountedAt } from '../CountedAt';
import { formatPercentOf } from '../figures';
import { Panel } from '../Panel';
import classes from '../panels.module.css';
import { TypeBadge } from '../TypeBadge';
import type { ChangeView } from '../view';
import { LargestLabels, LargestMetrics } from './Rankings';
import { Treemap } from './Treemap';

interface Props {
  /** Those that the list shows. */
  found: readonly MetricFamily[];
  statistics: Catalogue['statistics'];
  prefix: string;
  change: ChangeView;
}

function NoStatistics({ statistics: { failure, isByQuery, countByQuery } }: Pick<Props, 'statistics'>) {
  const { kind, message } = toFailure(failure);
  const title = 'The series could not be counted';
  // A query that reads every series is the last thing that a struggling server needs.
  if (isByQuery || (kind !== 'unsupported' && kind !== 'refused'))
    return <ErrorState title={title} error={failure} onRetry={retryFailed} />;
  const count = (
    <Button variant="default" onClick={countByQuery}>
      Count with a query
    </Button>
  );
  return (
    <EmptyState title={title} actions={count}>
      {message} One query can count them instead, but the server must then read every active series.
    </EmptyState>
  );
}

/** Where the series are: by prefix and metric as a treemap, and by label as a table. */
export const Overview = memo(function Overview({ found, statistics, prefix, change }: Props) {
  const { remote } = useActiveSource().info;
  const { drawn, types } = useMemo(
    () => ({
      drawn: totalOf(found).series,
      types: [...new Set(found.map(({ type }) => type))].sort(),
    }),
    [found],
  );
  const { value } = statistics;
  if (!value) {
    return (
      <Panel title="Cardinality">
        {statistics.failure ? (
          <NoStatistics statistics={statistics} />
        ) : (
          <LoadingState label="Counting series…" />
        )}
      </Panel>
    );
  }
  const total = value.seriesCount;
  const where = !remote
    ? ''
    : statistics.isByQuery
      ? ' active'
      : ' in the server’s statistics of recent data';
  const share = drawn < total ? `${formatCount(drawn)} (${formatPercentOf(drawn, total)}) of ` : '';
  return (
    <div className={classes.stack}>
      <Panel
        title="Cardinality"
        subtitle={
          <>
            {share}
            {plural(total, 'series', 'series')}
            {where} <CountedAt time={statistics.stale ? undefined : value.countedAt} />
          </>
        }
        aside={types.map((type) => (
          <TypeBadge key={type} type={type} />
        ))}
      >
        <div className={classes.body}>
          {prefix && <PrefixTrail label="Prefix of the treemap" prefix={prefix} change={change} />}
          {drawn > 0 ? (
            <Treemap families={found} total={total} change={change} />
          ) : (
            <EmptyState title="Nothing to draw">No listed metric has counted series.</EmptyState>
          )}
        </div>
      </Panel>
      <div className={classes.pair}>
        {drawn > 0 && <LargestMetrics families={found} total={total} change={change} />}
        <LargestLabels statistics={value} change={change} />
      </div>
    </div>
  );
});
