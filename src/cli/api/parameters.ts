import { MAX_API_STEPS } from '../../model/defaults';
import { formatCount } from '../../model/text/strings';
import { parseStep, parseTime, stepCount, type StepGrid, type TimeRange } from '../../model/time/time';
import type { SeriesFilter } from '../../sources/source';
import { invalidParameter } from './failure';

const ALL_TIME: TimeRange = { start: -8.64e15, end: 8.64e15 };

/** What Go clients send for "no bound". */
const UNBOUNDED = new Map([
  ['-292273086-05-16T16:47:06Z', ALL_TIME.start],
  ['292277025-08-18T07:12:54.999999999Z', ALL_TIME.end],
]);

export function readTime(params: URLSearchParams, name: string, fallback?: number): number {
  const text = params.get(name) ?? '';
  const time = text === '' ? fallback : (UNBOUNDED.get(text) ?? parseTime(text));
  if (time === undefined) throw invalidParameter(name, `cannot parse "${text}" to a valid timestamp`);
  return time;
}

export function readDuration(params: URLSearchParams, name: string): number {
  const text = params.get(name) ?? '';
  const duration = parseStep(text);
  if (duration === undefined) throw invalidParameter(name, `cannot parse "${text}" to a valid duration`);
  if (duration <= 0) throw invalidParameter(name, 'it must be at least one millisecond');
  return duration;
}

/** Zero means no limit. */
export function readLimit(params: URLSearchParams): number | undefined {
  const text = params.get('limit') ?? '';
  if (!/^\d*$/.test(text)) throw invalidParameter('limit', `"${text}" is not a whole number from 0 up`);
  return Number(text) || undefined;
}

function readBounds(params: URLSearchParams, fallback?: TimeRange): TimeRange {
  const start = readTime(params, 'start', fallback?.start);
  const end = readTime(params, 'end', fallback?.end);
  if (end < start) throw invalidParameter('end', 'end timestamp must not be before start time');
  return { start, end };
}

export function readRange(params: URLSearchParams): TimeRange {
  return readBounds(params, ALL_TIME);
}

export function readGrid(params: URLSearchParams): StepGrid {
  const grid = { ...readBounds(params), step: readDuration(params, 'step') };
  if (stepCount(grid) - 1 <= MAX_API_STEPS) return grid;
  throw invalidParameter(
    'step',
    `exceeded maximum resolution of ${formatCount(MAX_API_STEPS)} points per timeseries; use a longer step`,
  );
}

export function readFilter(params: URLSearchParams): SeriesFilter {
  return { selectors: params.getAll('match[]'), range: readRange(params), limit: readLimit(params) };
}

/** A label name from a path, where one that is not a plain identifier comes escaped: `U__service_2e_name`. */
export function readLabelName(segment: string): string {
  try {
    const name = decodeURIComponent(segment);
    if (!name.startsWith('U__')) return name;
    return name
      .slice('U__'.length)
      .replace(/_([0-9a-f]{0,6})_/gi, (_, hex: string) =>
        hex ? String.fromCodePoint(parseInt(hex, 16)) : '_',
      );
  } catch {
    throw invalidParameter('name', `"${segment}" is not a valid label name`);
  }
}
