import { HOUR, MINUTE, SECOND } from '../../model/time/duration';

export const DEFAULT_INTERVAL = 5 * SECOND;

/** Prometheus's default. A scrape that outlasts the interval delays the next. */
export const SCRAPE_TIMEOUT = 10 * SECOND;

export const MAX_SCRAPE_BYTES = 64 * 2 ** 20;

/** A larger scrape fails, as one over `sample_limit` does in Prometheus. */
export const MAX_SERIES_PER_SCRAPE = 200_000;

/** By estimate. Past it, the oldest samples go. */
export const MAX_RECORDING_BYTES = 256 * 2 ** 20;

/** How far a sample's own timestamp may be from the time of its scrape. */
export const MAX_SAMPLE_AGE = HOUR;
export const MAX_SAMPLE_LEAD = 10 * MINUTE;
