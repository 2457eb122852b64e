import { useEffect, useEffectEvent } from 'react';
import { useRoute } from '../route';
import { advanceClock, useSelection } from './selection';

/** Within this, a new query keeps the same "now", so that its unchanged subexpressions need not be asked for again. */
const FRESH_FOR = 15_000;

/** Moves a live source's "now" to the present if it has fallen behind. */
function catchUpClock(): void {
  if (Date.now() - useSelection.getState().clock > FRESH_FOR) advanceClock();
}

/** Catches up when a page opens, and whenever its link comes to ask about something else, by whatever way. */
export function useFreshClock(subjectOf: (params: URLSearchParams) => string): void {
  useEffect(() => {
    catchUpClock();
    // Not an effect of the subject: by then its requests would have gone out with the old time.
    return useRoute.subscribe(({ params }, previous) => {
      if (subjectOf(params) !== subjectOf(previous.params)) catchUpClock();
    });
  }, [subjectOf]);
}

/** A turn is skipped while the last is still running or the tab is hidden, so requests never pile up. */
export function useAutoRefresh(every: number | undefined, paused: boolean): void {
  const tick = useEffectEvent(() => paused || document.hidden || advanceClock());
  useEffect(() => {
    if (every === undefined) return undefined;
    // A longer delay overflows the timer, which then fires at once.
    const timer = setInterval(() => tick(), Math.min(every, 2 ** 31 - 1));
    return () => clearInterval(timer);
  }, [every]);
}
