import { SECOND } from '../../model/time/duration';
import { parseTime } from '../../model/time/time';

const DATE = /(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)/;
const CLOCK =
  /(?:[T_ .-]| at )?(\d\d)[-_:.h]?(\d\d)(?:[-_:.m]?(\d\d)(\.\d{3})?)?(?:([+-]\d\d):(\d\d)|(\+\d\d)(\d\d)|(-\d\d)([03]0))?/;
const DATE_AND_CLOCK = new RegExp(`${DATE.source}(?:${CLOCK.source})?(?!\\d)`);
/** Unix times from 2001 to 2036: seconds, and any digits of a fraction. */
const UNIX_TIME = /(?<![\da-z])((?:1\d|20)\d{8})(?:\.?(\d{3})(?:\d{3}|\d{6})?)?(?![\da-z])/i;

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

function calendarTime(name: string): number | undefined {
  const parts = DATE_AND_CLOCK.exec(name);
  if (!parts) return undefined;
  const [, year, , month, day, hour = '00', minute = '00', second = '00', fraction = '', ...zones] = parts;
  const zone = zones.filter(Boolean).join(':');
  return parseTime(`${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}${zone}`);
}

/** The time in a name such as `node-2024-05-01T12-30-00.prom` or `scrape_1714566600.txt`. With no zone it is UTC. */
export function timeInName(path: string): number | undefined {
  const name = baseName(path);
  const [, seconds, milliseconds = '0'] = UNIX_TIME.exec(name) ?? [];
  return (
    calendarTime(name) ??
    (seconds === undefined ? undefined : Number(seconds) * SECOND + Number(milliseconds))
  );
}

/** A name without its folder, time and extensions: what scrapes of one target have in common. */
export function targetInName(path: string): string {
  const name = baseName(path);
  const timeless =
    timeInName(name) === undefined ? name : name.replace(DATE_AND_CLOCK, '').replace(UNIX_TIME, '');
  const stem = timeless.replace(
    /(\.(gz|txt|prom|om|metrics|log|out|html?|jsonl?|pb|bin|snappy|ya?ml))+$/i,
    '',
  );
  return stem.replace(/^[-_. ]+|[-_. ]+Z?$/g, '') || name;
}
