import { formatDuration, SECOND } from '../../model/time/duration';
import { formatTime } from '../../model/time/time';
import type { ReadContext } from '../context';
import { timeInName } from './name-time';
import type { SampleRange } from './scrapes';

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
