import { MINUTE, SECOND } from './time/duration';

// What holds for a Prometheus with no flags.

/** How far back an instant selector looks for a sample. */
export const DEFAULT_LOOKBACK = 5 * MINUTE;

/** The API refuses a range query that is more steps long. */
export const MAX_API_STEPS = 11_000;

/** What the example configuration sets, and Grafana assumes. */
export const DEFAULT_SCRAPE_INTERVAL = 15 * SECOND;
