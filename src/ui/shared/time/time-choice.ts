import { MAX_API_STEPS } from '../../../model/defaults';
import { DAY, HOUR, MINUTE, SECOND } from '../../../model/time/duration';
import type { StepGrid } from '../../../model/time/time';
import type { SourceInfo } from '../../../sources/source';

/** What the user has set. Whatever is absent follows the source. */
export interface TimeChoice {
  readonly range?: number;
  readonly end?: number;
  readonly step?: number;
}

const DEFAULT_POINTS = 250;

const ROUND_DURATIONS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 56, 182, 365, 730].map((count) => count * DAY),
];

function roundUp(duration: number): number {
  return ROUND_DURATIONS.find((round) => round >= duration) ?? Math.ceil(duration / DAY) * DAY;
}

export function longerRange(range: number): number {
  return roundUp(range + 1);
}

export function shorterRange(range: number): number {
  return ROUND_DURATIONS.findLast((round) => round < range) ?? range;
}

/** All of local data, and the last hour of a server. A recording's range grows in round steps, not on each scrape. */
export function defaultRange({ span, live }: SourceInfo): number {
  if (!span) return HOUR;
  const length = span.end - span.start;
  if (live) return roundUp(Math.max(length, MINUTE));
  return length > 0 ? length : 5 * MINUTE;
}

function defaultStep(range: number, { sampleInterval }: SourceInfo, points: number): number {
  const wanted = roundUp(range / points);
  // A step finer than the data only repeats samples, but a close zoom still needs a few points.
  const finest = sampleInterval === undefined ? SECOND : Math.round(sampleInterval);
  return finest > range ? wanted : Math.max(wanted, finest);
}

/** The steps to evaluate. The last is exactly at the end, so a graph's last point is the table's value. */
export function resolveGrid(
  choice: TimeChoice,
  { info, now }: { info: SourceInfo; now: number },
  points = DEFAULT_POINTS,
): StepGrid {
  const end = choice.end ?? now;
  const range = choice.range ?? defaultRange(info);
  const step = Math.max(
    choice.step ?? defaultStep(range, info, points),
    Math.ceil(range / (MAX_API_STEPS - 1)),
    1,
  );
  return { start: end - Math.floor(range / step) * step, end, step };
}

/** The choice that a drag over a chart makes. */
export function zoomedTo(start: number, end: number): TimeChoice {
  const precision = end - start >= 10 * SECOND ? SECOND : 1;
  const round = (time: number) => Math.round(time / precision) * precision;
  return { end: round(end), range: Math.max(round(end - start), 1) };
}
