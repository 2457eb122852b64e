import { SECOND } from '../../model/time/duration';

/** How long opening a file waits for it to be saved, besides the time that its size earns it. */
export const MAX_SAVE_TIME = 10 * SECOND;

/** Bytes a millisecond. */
export const SLOWEST_SAVE = 5_000;

/** How long a change waits to mark or delete a record. The browser still does it later, in order. */
export const MAX_BOOKKEEPING_TIME = 2 * SECOND;
