import { hashKey, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Source } from '../../../sources/source';
import { useActiveSource } from './active-source';

export interface SourceQueryOptions {
  readonly enabled?: boolean;
  /** Shows the last answer, marked `isPlaceholderData`, while one for another key loads. */
  readonly keepPrevious?: boolean;
}

/**
 * Reads from the active source. Equal keys share one request, which is cancelled when no view wants it any more.
 * When only the source's data has changed, the last answer stays up until the new one comes.
 */
export function useSourceQuery<Value>(
  key: readonly unknown[],
  read: (source: Source, signal: AbortSignal) => Promise<Value>,
  { enabled = true, keepPrevious = false }: SourceQueryOptions = {},
): UseQueryResult<Value> {
  const active = useActiveSource();
  return useQuery<Value>({
    queryKey: [...active.key, ...key],
    queryFn: ({ signal }) => read(active.source, signal),
    enabled,
    placeholderData(previous, previousQuery) {
      const [serial, , ...previousKey] = previousQuery?.queryKey ?? [];
      const related = serial === active.key[0] && (keepPrevious || hashKey(previousKey) === hashKey(key));
      return enabled && related ? previous : undefined;
    },
  });
}
