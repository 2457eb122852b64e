import { useQueryClient } from '@tanstack/react-query';
import { useCallback, useMemo, useState } from 'react';
import { METRIC_NAME } from '../../../model/labels/labels';
import type { SeriesStatistics } from '../../../sources/source';
import { useActiveSource } from '../../shared/source/active-source';
import { MAX_LISTED, namesRequest } from '../../shared/source/listings';
import { retryFailed, useAnswer } from '../../shared/source/use-answers';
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
  return useCallback(() => {
    retryFailed();
    void client.refetchQueries({ type: 'active', predicate: ({ state }) => state.status === 'error' });
  }, [client]);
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
  const names = useAnswer(namesRequest(METRIC_NAME, { selectors: [], range: resolveGrid({}, active) }));
  const { metadata, isPending, failure: metadataError } = useMetadata();
  const retry = useRetry();
  const statistics = useStatistics(retry);
  // Local answers come together, and showing names first would only make the list jump.
  const isEarly = !active.info.remote && (isPending || (!statistics.data && !statistics.error));
  const families = useMemo(() => {
    const counts = new Map(statistics.data?.seriesByMetric.map(({ name, count }) => [name, count]));
    return names.value && !isEarly ? buildFamilies(names.value.index.names, metadata, counts) : undefined;
  }, [names.value, metadata, statistics.data, isEarly]);
  return {
    families,
    truncated: names.value?.truncated ?? false,
    error: names.failure,
    metadataError,
    retry,
    statistics,
  };
}
