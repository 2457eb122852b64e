import { Button } from '@mantine/core';
import { memo, useMemo } from 'react';
import { formatCount, plural } from '../../../model/text/strings';
import { toFailure } from '../../../sources/source-error';
import { useActiveSource } from '../../shared/source/active-source';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import type { MetricFamily } from '../catalogue/families';
import { PrefixTrail } from '../catalogue/PrefixTrail';
import type { Statistics } from '../catalogue/use-catalogue';
import { CountedAt } from '../CountedAt';
import { formatPercentOf, totalOf } from '../figures';
import { Panel } from '../Panel';
import classes from '../panels.module.css';
import { TypeBadge } from '../TypeBadge';
import type { ChangeView } from '../view';
import { LargestLabels, LargestMetrics } from './Rankings';
import { Treemap } from './Treemap';

interface Props {
  /** Those that the list shows. */
  found: readonly MetricFamily[];
  statistics: Statistics;
  prefix: string;
  change: ChangeView;
}

function NoStatistics({ statistics: { error, isByQuery, countByQuery, retry } }: { statistics: Statistics }) {
  const { kind, message } = toFailure(error);
  const title = 'The series could not be counted';
  // A query that reads every series is the last thing that a struggling server needs.
  if (isByQuery || (kind !== 'unsupported' && kind !== 'refused'))
    return <ErrorState title={title} error={error} onRetry={retry} />;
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

/** Where the series are: by prefix and metric as a picture, and by label as a table. */
export const Overview = memo(function Overview({ found, statistics, prefix, change }: Props) {
  const { remote } = useActiveSource().info;
  const { drawn, types } = useMemo(
    () => ({
      drawn: totalOf(found).series,
      types: [...new Set(found.map(({ type }) => type))].sort(),
    }),
    [found],
  );
  const { data } = statistics;
  if (!data) {
    return (
      <Panel title="Cardinality">
        {statistics.error ? (
          <NoStatistics statistics={statistics} />
        ) : (
          <LoadingState label="Counting series…" />
        )}
      </Panel>
    );
  }
  const total = data.seriesCount;
  const where = !remote
    ? ''
    : statistics.isByQuery
      ? ' active'
      : ' in the server’s statistics of recent data';
  const part = drawn < total ? `${formatCount(drawn)} (${formatPercentOf(drawn, total)}) of ` : '';
  return (
    <div className={classes.stack}>
      <Panel
        title="Cardinality"
        note={
          <>
            {part}
            {plural(total, 'series', 'series')}
            {where} <CountedAt time={statistics.countedAt} />
          </>
        }
        aside={types.map((type) => (
          <TypeBadge key={type} type={type} />
        ))}
      >
        <div className={classes.body}>
          {prefix && <PrefixTrail label="Prefix of the picture" prefix={prefix} change={change} />}
          {drawn > 0 ? (
            <Treemap families={found} total={total} change={change} />
          ) : (
            <EmptyState title="Nothing to draw">No listed metric has counted series.</EmptyState>
          )}
        </div>
      </Panel>
      <div className={classes.pair}>
        {drawn > 0 && <LargestMetrics families={found} total={total} change={change} />}
        <LargestLabels statistics={data} change={change} />
      </div>
    </div>
  );
});
