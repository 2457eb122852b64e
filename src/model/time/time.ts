import { parseFloatText } from '../text/numbers';
import { parseDuration, SECOND } from './duration';

// Every time and duration in Promscope is in milliseconds, unless its name says seconds.

/** Both ends are included. */
export interface TimeRange {
  readonly start: number;
  readonly end: number;
}

/** The evaluation times of a range query: `start`, `start + step`, … up to `end`. */
export interface StepGrid extends TimeRange {
  readonly step: number;
}

export function stepCount({ start, end, step }: StepGrid): number {
  return Math.floor((end - start) / step) + 1;
}

export function stepTimes(grid: StepGrid): Float64Array {
  return Float64Array.from({ length: stepCount(grid) }, (_, i) => grid.start + i * grid.step);
}

const LATEST_DATE = 8.64e15;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/i;

/** Reads Unix seconds or RFC 3339. A time with no zone is UTC, as in Prometheus's links. */
export function parseTime(text: string): number | undefined {
  const seconds = parseFloatText(text);
  if (seconds !== undefined) {
    return Math.abs(seconds * SECOND) <= LATEST_DATE ? Math.round(seconds * SECOND) : undefined;
  }
  const parts = DATE_TIME.exec(text);
  if (!parts) return undefined;
  const [, date, clock = '00:00', zone = 'Z'] = parts;
  const time = Date.parse(`${date}T${clock}${zone.toUpperCase()}`);
  // Date.parse would roll 30 February over into March.
  return Number.isNaN(time) || !new Date(date).toISOString().startsWith(date) ? undefined : time;
}

/** Reads a duration (`1m30s`) or a number of seconds, as the API's `step` does. */
export function parseStep(text: string): number | undefined {
  const seconds = parseFloatText(text);
  if (seconds === undefined) return parseDuration(text);
  return Number.isFinite(seconds) ? Math.round(seconds * SECOND) : undefined;
}

/** RFC 3339 in UTC, with milliseconds only when there are some. */
export function formatTime(time: number): string {
  return Math.abs(time) <= LATEST_DATE
    ? new Date(time).toISOString().replace('.000Z', 'Z')
    : String(time / SECOND);
}
