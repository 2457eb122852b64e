import { QueriesObserver, useQueryClient, type QueryObserverOptions } from '@tanstack/react-query';
import { useEffect, useReducer, useState } from 'react';

/** A tree's answers come by the dozen; rendering after each would cost more than evaluating them. */
const MIN_GAP = 40;

/** Keeps these requests, and no others, alive in the query cache, and renders again when some have been answered. */
export function useRequests(queries: QueryObserverOptions[]): void {
  const client = useQueryClient();
  const [observer] = useState(() => new QueriesObserver(client, []));
  const [, render] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let renderedAt = -Infinity;
    const flush = () => {
      timer = undefined;
      renderedAt = performance.now();
      render();
    };
    const unsubscribe = observer.subscribe(() => {
      timer ??= setTimeout(flush, Math.max(renderedAt + MIN_GAP - performance.now(), 0));
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [observer]);
  useEffect(() => observer.setQueries(queries));
}
