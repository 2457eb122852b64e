import { Checkbox } from '@mantine/core';
import { memo, useMemo } from 'react';
import type { QueryResult, Reply } from '../../../model/results';
import type { Unit } from '../../../model/text/units';
import { SECOND } from '../../../model/time/duration';
import { useTimeZone } from '../../shared/settings';
import { useActiveSource } from '../../shared/source/active-source';
import { EmptyState } from '../../shared/States';
import { formatClock } from '../../shared/time/clock-text';
import type { Panel } from '../link/panel-link';
import type { UpdatePanel } from '../link/use-panels';
import { ResultTools } from '../result/ResultTools';
import { seriesFilter, seriesOf } from '../result/series';
import { SeriesTable } from './SeriesTable';
import { sortedOrder } from './sorting';

interface Props {
  panel: Panel;
  update: UpdatePanel;
  reply: Reply<QueryResult>;
  query: string;
  unit: Unit;
  observed: Unit;
}

export default memo(function TableView({ panel, update, reply, query, unit, observed }: Props) {
  const { result } = reply;
  const { sort, exact } = panel;
  // "Now" is when the query last ran, which may be long ago.
  const { live } = useActiveSource().info;
  const zone = useTimeZone();
  const filter = result.type === 'scalar' || result.type === 'string' ? '' : panel.filter;
  const series = useMemo(() => seriesOf(result), [result]);
  const sorted = useMemo(() => sortedOrder(result, series, sort), [result, series, sort]);
  const order = useMemo(() => {
    const passes = seriesFilter(filter);
    return sorted.filter((i) => passes(series[i].labels));
  }, [series, sorted, filter]);
  return (
    <>
      <ResultTools {...{ reply, query, order, filter, update }}>
        {live && panel.time.end === undefined && 'time' in result && (
          <span className="caption">
            as of {formatClock(Math.floor(result.time / SECOND) * SECOND, zone)}
          </span>
        )}
        <Checkbox
          label="Exact values"
          checked={exact}
          onChange={() => update({ exact: !exact }, { replace: true })}
        />
      </ResultTools>
      {order.length === 0 ? (
        <EmptyState title="No series passes the filter">Shorten it, or clear it.</EmptyState>
      ) : (
        <SeriesTable
          {...{ result, series, order, sort }}
          style={{ unit, observed, exact }}
          onSort={(next) => update({ sort: next }, { replace: true })}
        />
      )}
    </>
  );
});
