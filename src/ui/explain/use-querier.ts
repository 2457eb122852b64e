import { QueryObserver, useQueryClient, type QueryClient } from '@tanstack/react-query';
import { Querier } from '../../explain/querier';
import type { Answer, Request } from '../../explain/tree/requests';
import { SourceError } from '../../sources/source-error';
import { useActiveSource, type ActiveSource } from '../shared/source/active-source';
import { useCountedAsBusy } from '../shared/source/busy';
import { answerQuery, askAgain } from '../shared/source/use-answers';
import { useSourceQuery } from '../shared/source/use-source-query';

/** Joins the tree's cache and queue: an equal request is sent once, and is cancelled when nobody waits for it. */
async function ask<Value>(
  client: QueryClient,
  active: ActiveSource,
  request: Request<Value>,
  signal: AbortSignal,
) {
  signal.throwIfAborted();
  const observer = new QueryObserver<Answer<unknown>>(client, answerQuery(active, request, false));
  const finished = new AbortController();
  try {
    const { value, failure } = await new Promise<Answer<unknown>>((resolve, reject) => {
      const settle = () => {
        const { data, error, isFetching } = observer.getCurrentResult();
        if (isFetching) return;
        if (data) resolve(data);
        else if (error) reject(error);
      };
      signal.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
      observer.subscribe(settle);
      settle();
    });
    if (failure) throw new SourceError(failure);
    return value as Value;
  } finally {
    finished.abort();
    observer.destroy();
  }
}

export interface Probed<Value> {
  readonly value: Value | undefined;
  /** The value, or while that is on its way the one for the subject before. */
  readonly latest: Value | undefined;
  readonly error: Error | null;
  readonly isFetching: boolean;
  retry(): void;
}

/**
 * Works something out with a querier of the active source. `subject` says what; while only `moment` changes, as on
 * an auto-refresh, the last answer stays up.
 */
export function useQuerier<Value>(
  subject: readonly unknown[],
  moment: { readonly time: number },
  work: (querier: Querier) => Promise<Value>,
  enabled = true,
): Probed<Value> {
  const active = useActiveSource();
  const client = useQueryClient();
  const about = JSON.stringify(subject);
  const { data, error, isFetching } = useSourceQuery(
    ['explain', about, moment],
    async (_, signal) => {
      const querier = Querier.start(
        (request) => ask(client, active, request, signal),
        active.info,
        moment.time,
      );
      return { about, value: await work(querier) };
    },
    { enabled, keepPrevious: true },
  );
  useCountedAsBusy(isFetching);
  return {
    value: data?.about === about ? data.value : undefined,
    latest: data?.value,
    error,
    isFetching,
    retry: () => askAgain(client, false),
  };
}
