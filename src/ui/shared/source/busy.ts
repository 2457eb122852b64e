import { createContext, use, useEffect } from 'react';
import { create } from 'zustand';

type Count = (change: 1 | -1) => void;

export function useCounted(busy: boolean, count: Count | undefined): void {
  useEffect(() => {
    if (!busy) return undefined;
    count?.(1);
    return () => count?.(-1);
  }, [busy, count]);
}

/** How many views on the whole page are waiting on the source. */
export const useWaitingViews = create(() => 0);

export const countWaiting: Count = (change) => useWaitingViews.setState((views) => views + change);

/** Counts the views below it that are waiting on the source, for a Stop button that is not theirs. */
export const BusyCounter = createContext<Count | undefined>(undefined);

export function useCountedAsBusy(busy: boolean): void {
  useCounted(busy, use(BusyCounter));
}
