import { MINUTE } from '../../../model/time/duration';
import { formatTime, parseTime } from '../../../model/time/time';
import type { TimeZone } from '../settings';

/** `2026-03-01 14:05:00` in the given zone, with milliseconds only when there are some. */
export function formatClock(time: number, zone: TimeZone): string {
  const shift = zone === 'utc' ? 0 : new Date(time).getTimezoneOffset() * MINUTE;
  return formatTime(time - shift)
    .replace('T', ' ')
    .replace('Z', '');
}

/** Reads what `formatClock` writes, and also Unix seconds and RFC 3339. */
export function parseClock(text: string, zone: TimeZone): number | undefined {
  const time = parseTime(text);
  const withoutZone = /^\d{4}-\d\d-\d\d([T ][\d:.]+)?$/i.test(text);
  if (time === undefined || zone === 'utc' || !withoutZone) return time;
  // Date reads a date and time with no zone as local.
  return new Date(formatTime(time).replace('Z', '')).getTime();
}
