import { useMemo } from 'react';
import { SearchIndex } from '../../../model/text/search';
import type { MetricsView } from '../view';
import type { MetricFamily } from './families';
import { groupByPrefix, type PrefixGroup } from './prefixes';

export type Row = MetricFamily | PrefixGroup;

/** A family is found by the names of its series too. */
function noteOf({ help, members }: MetricFamily): string {
  return members.length > 1 ? `${help} ${members.join(' ')}` : help;
}

function pick<Item>(items: readonly Item[], indexes: Int32Array): Item[] {
  const picked = new Array<Item>(indexes.length);
  for (let i = 0; i < indexes.length; i++) picked[i] = items[indexes[i]];
  return picked;
}

/** The metrics that pass the search and the filters, best match first. */
export function useFound(
  families: readonly MetricFamily[],
  { search, type, prefix, bySeries }: MetricsView,
): readonly MetricFamily[] {
  // Filtered before the search, which leaves a keystroke no work that is not its own.
  const { listed, index } = useMemo(() => {
    const listed = families.filter(
      (family) => (type === '' || family.type === type) && family.name.startsWith(prefix),
    );
    if (bySeries) listed.sort((a, b) => b.series - a.series);
    return {
      listed,
      index: new SearchIndex(
        listed.map(({ name }) => name),
        listed.map(noteOf),
      ),
    };
  }, [families, type, prefix, bySeries]);
  return useMemo(
    () => (search === '' ? listed : pick(listed, index.search(search))),
    [listed, index, search],
  );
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
