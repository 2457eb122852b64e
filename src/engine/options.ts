import { DEFAULT_LOOKBACK } from '../model/defaults';
import { MINUTE } from '../model/time/duration';

export interface EngineOptions {
  /** How far back an instant selector looks for a sample. */
  readonly lookback: number;
  /** The step of a subquery that names none. */
  readonly subqueryStep: number;
  /** Prometheus's `promql-delayed-name-removal`: `__name__` goes at the end of the query, not as it runs. */
  readonly delayedNameRemoval: boolean;
  /** Prometheus's `use-start-timestamps`: the rate family and `resets` read when a counter began. */
  readonly startTimestamps: boolean;
}

/** A Prometheus with no flags. */
export const DEFAULT_OPTIONS: EngineOptions = {
  lookback: DEFAULT_LOOKBACK,
  subqueryStep: MINUTE,
  delayedNameRemoval: false,
  startTimestamps: false,
};
