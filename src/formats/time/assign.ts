import { DEFAULT_SCRAPE_INTERVAL } from '../../model/defaults';
import { plural, quote } from '../../model/text/strings';
import { formatDuration } from '../../model/time/duration';
import { formatTime } from '../../model/time/time';
import { DROPPED, type Batch } from '../batch';
import type { ReadContext } from '../context';
import type { LoadOptions } from '../options';
import {
  describePlacement,
  duration,
  schedule,
  targetInName,
  type Placement,
  type UntimedFile,
} from './schedule';
import { findScrapes, type SampleRange } from './scrapes';
import { findTargets, nameInstances, type Target } from './targets';

/** The range of JavaScript's dates. */
const MAX_TIME = 8.64e15;

function dropImpossibleTimes({ batch, diagnostics }: ReadContext): void {
  for (let i = 0; i < batch.length; i++) {
    if (!(Math.abs(batch.times[i]) > MAX_TIME)) continue;
    diagnostics.warn(
      'timestamp-range',
      'The timestamp is too far from today to store, so the sample is left out.',
      batch.positionOf(i),
    );
    batch.series[i] = DROPPED;
  }
}

function latestIn(
  { times, series, length }: Batch,
  { from, to }: SampleRange = { from: 0, to: length },
): number {
  let latest = -Infinity;
  for (let i = from; i < to; i++) if (times[i] > latest && series[i] !== DROPPED) latest = times[i];
  return latest;
}

/** Gives a time to the samples that have none, and returns how many they were. */
function fill({ times }: Batch, { from, to }: SampleRange, time: number): number {
  let filled = 0;
  for (let i = from; i < to; i++) {
    if (!Number.isNaN(times[i])) continue;
    times[i] = time;
    filled++;
  }
  return filled;
}

function guessInterval({ options, guesses }: ReadContext): void {
  if (options.interval === undefined) guesses.add('interval');
}

function fillFromTimestamps(context: ReadContext, scrapes: readonly SampleRange[], interval: number): void {
  const { batch, notes } = context;
  let [previous, filled, spaced] = [-Infinity, 0, false];
  for (const scrape of scrapes) {
    const own = latestIn(batch, scrape);
    spaced ||= own <= previous;
    previous = own > previous ? own : Number.isFinite(previous) ? previous + interval : latestIn(batch);
    filled += fill(batch, scrape, previous);
  }
  const whose =
    scrapes.length > 1
      ? `the latest in their own scrape (of ${scrapes.length})`
      : `the file's latest, ${formatTime(previous)}`;
  notes.add(`${plural(filled, 'sample')} without a timestamp took ${whose}.`);
  if (!spaced) return;
  guessInterval(context);
  notes.add(
    `A scrape with no newer timestamp was assumed to come ${formatDuration(interval)} after the one before.`,
  );
}

/** Does what a file's own timestamps allow. Returns the file if it has none. */
function useOwnTimes(context: ReadContext, interval: number): UntimedFile | undefined {
  const { batch, input } = context;
  dropImpossibleTimes(context);
  if (!batch.times.subarray(0, batch.length).some(Number.isNaN)) return undefined;
  const scrapes = findScrapes(context);
  if (input.time !== undefined) fill(batch, scrapes[0], input.time);
  else if (Number.isFinite(latestIn(batch))) fillFromTimestamps(context, scrapes, interval);
  else return { context, scrapes };
  return undefined;
}

function place(placement: Placement, interval: number): void {
  const { context, scrapes } = placement.file;
  scrapes.forEach((scrape, i) => fill(context.batch, scrape, placement.start + i * interval));
  context.noteTimes(describePlacement(placement, interval));
  if (scrapes.length > 1 || placement.source === 'interval') guessInterval(context);
}

/** Made-up series start at zero, unless real ones are open too, decades later. */
function moveToEndAt({ batch, notes }: ReadContext, shift: number, end: number): void {
  for (let i = 0; i < batch.length; i++) {
    batch.times[i] += shift;
    if (batch.startTimes?.[i]) batch.startTimes[i] += shift;
  }
  notes.add(`Moved in time so that the made-up series end with the other files, at ${formatTime(end)}.`);
}

function latestOf(files: readonly ReadContext[]): number {
  return files.reduce((latest, { batch }) => Math.max(latest, latestIn(batch)), -Infinity);
}

/** A lone file's modification time means little, and would hide it from any query on the other files. */
function placeLoneFiles(
  lone: readonly { placement: Placement; target: Target }[],
  othersEnd: number,
  interval: number,
): void {
  const endOf = ({ start, file }: Placement) => start + duration(file, interval);
  const end = Number.isFinite(othersEnd)
    ? othersEnd
    : Math.max(...lone.map(({ placement }) => endOf(placement)));
  const overlapping = lone
    .filter(({ target }) => target.overlaps)
    .map(({ placement }) => placement.file.context);
  nameInstances(overlapping);
  for (const { notes } of overlapping)
    notes.add("Its metrics are mostly not the other files', so it was taken for another target.");
  for (const { placement } of lone) {
    const moved = {
      ...placement,
      start: end - duration(placement.file, interval),
      reason: 'to end with the other files',
    } as const;
    place(endOf(placement) === end ? placement : moved, interval);
  }
}

/** Two machines' scrapes look just like two scrapes of one, unless their names differ only in a time. */
function noteOneTarget(placements: readonly Placement[]): void {
  const files = placements.map(({ file }) => file.context);
  const names = new Set(files.map(({ input }) => targetInName(input.name)));
  if (files.length < 2 || (placements[0].source === 'name' && names.size === 1)) return;
  for (const { notes, guesses } of files) {
    notes.add(
      `Taken as one of ${files.length} scrapes of one target, since the files have the same metrics.`,
    );
    guesses.add('one target');
  }
}

/** Gives every sample a time, and every file that is a target of its own an `instance`. Notes what it assumed. */
export function assignTimes(files: readonly ReadContext[], options: LoadOptions): void {
  const interval = options.interval ?? DEFAULT_SCRAPE_INTERVAL;
  const untimed = new Map(files.map((context) => [context, useOwnTimes(context, interval)]));
  const lone: { placement: Placement; target: Target }[] = [];
  for (const target of findTargets(files, options)) {
    const toPlace = target.files.flatMap((context) => untimed.get(context) ?? []);
    const placements = schedule(toPlace, interval, options.ignoreFileTimes);
    if (options.relation === undefined && !options.ignoreFileTimes) noteOneTarget(placements);
    for (const placement of placements) {
      if (target.files.length === 1 && placement.source !== 'name') lone.push({ placement, target });
      else place(placement, interval);
    }
  }
  const real = files.filter(({ relativeTimes }) => !relativeTimes);
  placeLoneFiles(lone, latestOf(real), interval);

  const madeUp = files.filter(({ relativeTimes }) => relativeTimes);
  const end = madeUp.length > 0 ? latestOf(real) : NaN;
  const shift = end - latestOf(madeUp);
  if (Number.isFinite(shift)) for (const context of madeUp) moveToEndAt(context, shift, end);
  for (const { notes, instance } of files)
    if (instance) notes.add(`Its series were labelled instance=${quote(instance)}.`);
}
