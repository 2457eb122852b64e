import { useDebouncedValue } from '@mantine/hooks';
import { METRIC_NAME } from '../../../model/labels/labels';
import { useActiveSource } from '../../shared/source/active-source';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { countValues, namesMatcher } from '../cardinality/counting';
import { withActiveCounts, type MetricFamily } from './families';
import type { Row } from './use-rows';

const SCROLL_PAUSE = 300;

/** Counts the metrics in sight that a server's statistics left out, with one query once scrolling pauses. */
export function useLateCounts(
  shown: readonly Row[],
  enabled: boolean,
): (family: MetricFamily) => MetricFamily {
  const active = useActiveSource();
  const lacking = shown.flatMap((row) => ('members' in row && !row.isCounted ? row.members : []));
  const [settled] = useDebouncedValue(JSON.stringify(lacking), SCROLL_PAUSE);
  const { data } = useSourceQuery(
    ['series by name', settled, active.now],
    async (_, signal) => {
      const names: string[] = JSON.parse(settled);
      const choice = { matchers: [namesMatcher(names)], time: active.now };
      const counts = new Map(names.map((name) => [name, 0]));
      for (const { name, count } of await countValues(active, choice, METRIC_NAME, signal))
        counts.set(name, count);
      return counts;
    },
    { enabled: enabled && settled !== '[]', keepPrevious: true },
  );
  return (family) => (data ? withActiveCounts(family, data) : family);
}
