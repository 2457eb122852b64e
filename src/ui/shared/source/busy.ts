import { createContext, use, useEffect } from 'react';

/** Counts the views below it that are waiting on the source, for a Stop button that is not theirs. */
export const BusyCounter = createContext<((change: 1 | -1) => void) | undefined>(undefined);

export function useCountedAsBusy(busy: boolean): void {
  const count = use(BusyCounter);
  useEffect(() => {
    if (!busy) return undefined;
    count?.(1);
    return () => count?.(-1);
  }, [busy, count]);
}
