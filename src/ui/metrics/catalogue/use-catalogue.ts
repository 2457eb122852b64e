import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useCallback, useMemo, useState } from 'react';
import { METRIC_NAME } from '../../../model/labels/labels';
import type { SeriesStatistics } from '../../../sources/source';
import { useActiveSource } from '../../shared/source/active-source';
import { MAX_LISTED, namesQuery } from '../../shared/source/listings';
import { useMetadata } from '../../shared/source/use-metadata';
import { useSourceQuery } from '../../shared/source/use-source-query';
import { resolveGrid } from '../../shared/time/time-choice';
import { rankMetrics } from '../cardinality/counting';
import { buildFamilies, type MetricFamily } from './families';

export interface Statistics {
  readonly data: SeriesStatistics | undefined;
  /** 0 while newer ones load. */
  readonly countedAt: number;
  readonly error: unknown;
  /** They come from a query, as the user asked when the server had none. */
  readonly isByQuery: boolean;
  countByQuery(): void;
  retry(): void;
}

export interface Catalogue {
  /** `undefined` until the names have come. */
  readonly families: readonly MetricFamily[] | undefined;
  readonly truncated: boolean;
  readonly error: unknown;
  readonly metadataError: unknown;
  retry(): void;
  readonly statistics: Statistics;
}

/** Asks again for all that failed: when a server is away, the list, its types and its counts fail together. */
function useRetry(): () => void {
  const client = useQueryClient();
  return useCallback(
    () => void client.refetchQueries({ type: 'active', predicate: ({ state }) => state.status === 'error' }),
    [client],
  );
}

function useStatistics(retry: () => void): Statistics {
  const active = useActiveSource();
  const [askedOf, setAskedOf] = useState<number>();
  const [serial] = active.key;
  const isByQuery = askedOf === serial;
  const {
    data,
    error,
    dataUpdatedAt: countedAt,
  } = useSourceQuery(['statistics', isByQuery], (source, signal) =>
    isByQuery ? rankMetrics(active, signal) : source.statistics(MAX_LISTED, signal),
  );
  return useMemo(
    () => ({ data, countedAt, error, isByQuery, retry, countByQuery: () => setAskedOf(serial) }),
    [data, countedAt, error, isByQuery, retry, serial],
  );
}

/** Every metric of the active source, with whatever it knows of their types and sizes. */
export function useCatalogue(): Catalogue {
  const active = useActiveSource();
  const names = useQuery({
    ...namesQuery(active, METRIC_NAME, { selectors: [], range: resolveGrid({}, active) }),
    placeholderData: (previous, query) => (query?.queryKey[0] === active.key[0] ? previous : undefined),
  });
  const { metadata, isPending, error: metadataError } = useMetadata();
  const retry = useRetry();
  const statistics = useStatistics(retry);
  // Local answers come together, and showing names first would only make the list jump.
  const isEarly = !active.info.remote && (isPending || (!statistics.data && !statistics.error));
  const families = useMemo(() => {
    const counts = new Map(statistics.data?.seriesByMetric.map(({ name, count }) => [name, count]));
    return names.data && !isEarly ? buildFamilies(names.data.index.names, metadata, counts) : undefined;
  }, [names.data, metadata, statistics.data, isEarly]);
  return {
    families,
    truncated: names.data?.truncated ?? false,
    error: names.error,
    metadataError,
    retry,
    statistics,
  };
}
