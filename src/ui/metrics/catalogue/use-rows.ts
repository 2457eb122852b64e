import { useDebouncedValue } from '@mantine/hooks';
import { useMemo } from 'react';
import { METRIC_NAME } from '../../../model/labels';
import { SearchIndex } from '../../../model/search';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { countValues, namesMatcher } from '../cardinality/counting';
import type { MetricsView } from '../view';
import type { MetricFamily } from './families';
import { groupByPrefix, type PrefixGroup } from './prefixes';

export type Row = MetricFamily | PrefixGroup;

const SCROLL_PAUSE = 300;

/** The metrics that pass the search and the filters, best match first. */
export function useFound(
  families: readonly MetricFamily[],
  { search, type, prefix, bySeries }: MetricsView,
): readonly MetricFamily[] {
  const searchable = useMemo(() => {
    const ordered = bySeries ? families.toSorted((a, b) => b.series - a.series) : families;
    // A family is found by the names of its series too.
    const notes = ordered.map(({ help, members }) =>
      members.length > 1 ? `${help} ${members.join(' ')}` : help,
    );
    return {
      ordered,
      index: new SearchIndex(
        ordered.map(({ name }) => name),
        notes,
      ),
    };
  }, [families, bySeries]);
  return useMemo(() => {
    const found: MetricFamily[] = [];
    for (const i of searchable.index.search(search)) {
      const family = searchable.ordered[i];
      if ((type === '' || family.type === type) && (prefix === '' || family.name.startsWith(prefix)))
        found.push(family);
    }
    return found;
  }, [searchable, search, type, prefix]);
}

export function useRows(found: readonly MetricFamily[], { grouped, bySeries }: MetricsView): readonly Row[] {
  return useMemo(() => {
    if (!grouped) return found;
    const rows = groupByPrefix(found).map((group) =>
      group.families.length === 1 ? group.families[0] : group,
    );
    return bySeries ? rows.sort((a, b) => b.series - a.series) : rows;
  }, [found, grouped, bySeries]);
}

/** Counts the metrics in sight that a server's statistics left out, with one query once scrolling pauses. */
export function useLateCounts(
  shown: readonly Row[],
  enabled: boolean,
): (family: MetricFamily) => MetricFamily {
  const active = useActiveSource();
  const lacking = shown.flatMap((row) => ('members' in row && !row.isCounted ? row.members : []));
  const [settled] = useDebouncedValue(JSON.stringify(lacking), SCROLL_PAUSE);
  const { data } = useSourceQuery(
    ['series by name', settled],
    async (_, signal) => {
      const names: string[] = JSON.parse(settled);
      const counts = await countValues(active, { matchers: [namesMatcher(names)] }, METRIC_NAME, signal);
      return new Map([
        ...names.map((name) => [name, 0] as const),
        ...counts.map(({ name, count }) => [name, count] as const),
      ]);
    },
    { enabled: enabled && settled !== '[]', keepPrevious: true },
  );
  return (family) => {
    if (family.isCounted || !data || !family.members.every((name) => data.has(name))) return family;
    return {
      ...family,
      isCounted: true,
      series: family.members.reduce((sum, name) => sum + (data.get(name) ?? 0), 0),
    };
  };
}
