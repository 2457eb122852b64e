import { useMemo, useState } from 'react';
import { statisticsRequest } from '../../../metrics/cardinality';
import { buildFamilies, familySearch, type MetricFamily } from '../../../metrics/families';
import { namesRequest, recentRange } from '../../../metrics/names';
import { METRIC_NAME } from '../../../model/labels/labels';
import { useActiveSource } from '../../shared/source/active-source';
import { useAnswer } from '../../shared/source/use-answers';
import { useMetadata } from '../../shared/source/use-metadata';
import type { MetricsView } from '../view';

export type Catalogue = ReturnType<typeof useCatalogue>;

function useStatistics() {
  const { serial } = useActiveSource();
  const [askedOf, setAskedOf] = useState<number>();
  const isByQuery = askedOf === serial;
  const { value, failure, stale } = useAnswer(statisticsRequest(isByQuery));
  return useMemo(
    () => ({ value, failure, stale, isByQuery, countByQuery: () => setAskedOf(serial) }),
    [value, failure, stale, isByQuery, serial],
  );
}

/** Every metric of the active source, once the names have come, with whatever it knows of their types and sizes. */
export function useCatalogue() {
  const { info, now } = useActiveSource();
  const { value: names, failure } = useAnswer(
    namesRequest(METRIC_NAME, { selectors: [], range: recentRange(info, now) }),
  );
  const { metadata, isPending, failure: metadataFailure } = useMetadata();
  const statistics = useStatistics();
  // Local answers come together, and showing names first would only make the list jump.
  const isEarly = !info.remote && (isPending || (!statistics.value && !statistics.failure));
  const families = useMemo(() => {
    const counts = new Map(statistics.value?.seriesByMetric.map(({ name, count }) => [name, count]));
    return names && !isEarly ? buildFamilies(names.index.names, metadata, counts) : undefined;
  }, [names, metadata, statistics.value, isEarly]);
  return { families, truncated: names?.truncated ?? false, failure, metadataFailure, statistics };
}

/** The metrics that pass the search and the filters, best match first. */
export function useFound(families: readonly MetricFamily[], { search, type, prefix, bySeries }: MetricsView) {
  // Filtered before the search, which leaves a keystroke no work that is not its own.
  const find = useMemo(
    () => familySearch(families, { type, prefix, bySeries }),
    [families, type, prefix, bySeries],
  );
  return useMemo(() => find(search), [find, search]);
}
