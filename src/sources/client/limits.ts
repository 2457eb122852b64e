import { MINUTE, SECOND } from '../../model/time/duration';

/** Requests under way at once. Background ones leave a server's last place free. */
export const MAX_CONCURRENT = {
  remote: { all: 4, background: 3 },
  local: { all: Infinity, background: 6 },
};

/** Past this many series a result is counted but not fetched, unless the user asks. */
export function maxFetchedSeries(remote: boolean): number {
  return remote ? 2_000 : 10_000;
}

/** Past this many samples a server's range vector is counted but not fetched, unless the user asks. */
export const MAX_FETCHED_SAMPLES = 1_000_000;

/** How long an answer is kept once nobody holds it. */
export const LIFETIMES = { none: 0, short: 30 * SECOND, long: 2 * MINUTE };
