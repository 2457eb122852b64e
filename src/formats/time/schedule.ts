import { formatDuration, SECOND } from '../../model/time/duration';
import { formatTime, parseTime } from '../../model/time/time';
import type { ReadContext } from '../context';
import type { SampleRange } from './scrapes';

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

/** A file without a single timestamp. */
export interface UntimedFile {
  readonly context: ReadContext;
  readonly scrapes: readonly SampleRange[];
}

export interface Placement {
  readonly file: UntimedFile;
  /** Of its first scrape. */
  readonly start: number;
  readonly source: 'name' | 'modified' | 'now' | 'interval';
  /** A sentence's end: how the time came about. */
  readonly reason: string;
}

export function duration({ scrapes }: UntimedFile, interval: number): number {
  return (scrapes.length - 1) * interval;
}

/** Files that were copied or unpacked together have modification times that say nothing about their scrapes. */
const MIN_GAP = 0.9 * SECOND;

function ifApart(
  placements: readonly (Placement | undefined)[],
  interval: number,
  gap: number,
): Placement[] | undefined {
  const sorted = placements.filter((placement) => placement !== undefined).sort((a, b) => a.start - b.start);
  const apart = sorted.every(
    ({ start }, i) => i === 0 || start - sorted[i - 1].start - duration(sorted[i - 1].file, interval) >= gap,
  );
  return apart && sorted.length === placements.length ? sorted : undefined;
}

function byName(file: UntimedFile): Placement | undefined {
  const start = timeInName(file.context.input.name);
  return start === undefined
    ? undefined
    : { file, start, source: 'name', reason: 'from its name (UTC unless the name gives a zone)' };
}

function byModification(file: UntimedFile, interval: number): Placement | undefined {
  const { modified } = file.context.input;
  if (modified === undefined) return undefined;
  return {
    file,
    start: Math.floor(modified) - duration(file, interval),
    source: 'modified',
    reason: 'from its modification time',
  };
}

/** `2.prom` comes before `10.prom`, but `after.prom` does not come before `before.prom`. */
function inLikelyOrder(files: readonly UntimedFile[]): readonly UntimedFile[] {
  const nameOf = ({ context }: UntimedFile) => context.input.name;
  const numbered = new Set(files.map((file) => nameOf(file).replace(/\d+/g, ''))).size === 1;
  return numbered
    ? files.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b), 'en', { numeric: true }))
    : files;
}

function byInterval(files: readonly UntimedFile[], interval: number): Placement[] {
  const known = files.flatMap(({ context }) => context.input.modified ?? []);
  const end = known.length > 0 ? Math.floor(known.reduce((a, b) => Math.max(a, b))) : Date.now();
  let next = end - (files.reduce((sum, { scrapes }) => sum + scrapes.length, 0) - 1) * interval;
  return inLikelyOrder(files).map((file, i): Placement => {
    const start = next;
    next += file.scrapes.length * interval;
    if (files.length === 1) return { file, start, source: 'now', reason: 'the time at which it was read' };
    const reason = `as file ${i + 1} of ${files.length}, at an assumed interval of ${formatDuration(interval)}`;
    return { file, start, source: 'interval', reason };
  });
}

/** When each of one target's files was scraped: by their names, else their modification times, else the interval. */
export function schedule(
  files: readonly UntimedFile[],
  interval: number,
  ignoreFileTimes = false,
): Placement[] {
  if (ignoreFileTimes && files.length > 1) return byInterval(files, interval);
  return (
    ifApart(files.map(byName), interval, 1) ??
    ifApart(
      files.map((file) => byModification(file, interval)),
      interval,
      MIN_GAP,
    ) ??
    byInterval(files, interval)
  );
}

export function describePlacement({ file, start, reason }: Placement, interval: number): string {
  const count = file.scrapes.length;
  if (count === 1) return `No timestamps: placed at ${formatTime(start)}, ${reason}.`;
  const span = `${formatTime(start)} to ${formatTime(start + duration(file, interval))}`;
  return `No timestamps: its ${count} scrapes were assumed to be ${formatDuration(interval)} apart, and placed at ${span}, ${reason}.`;
}
