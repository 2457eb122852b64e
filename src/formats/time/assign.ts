import { DEFAULT_SCRAPE_INTERVAL } from '../../model/defaults';
import { plural, quote } from '../../model/text/strings';
import { formatDuration } from '../../model/time/duration';
import { formatTime } from '../../model/time/time';
import { DROPPED, type Batch } from '../batch';
import type { LoadOptions } from '../options';
import type { Reading } from '../reading';
import { targetInName } from './name-time';
import { describeSlot, duration, schedule, type Slot, type UntimedFile } from './schedule';
import { findScrapes, type Stretch } from './scrapes';
import { findTargets, nameInstances, type Target } from './targets';

/** The range of JavaScript's dates. */
const FURTHEST_TIME = 8.64e15;

function dropImpossibleTimes({ batch, problems }: Reading): void {
  for (let i = 0; i < batch.length; i++) {
    if (!(Math.abs(batch.times[i]) > FURTHEST_TIME)) continue;
    problems.warn(
      'The timestamp is too far from today to store, so the sample is left out.',
      batch.placeOf(i),
    );
    batch.series[i] = DROPPED;
  }
}

function latestIn({ times, series, length }: Batch, { from, to }: Stretch = { from: 0, to: length }): number {
  let latest = -Infinity;
  for (let i = from; i < to; i++) if (times[i] > latest && series[i] !== DROPPED) latest = times[i];
  return latest;
}

/** Gives a time to the samples that have none, and returns how many they were. */
function fill({ times }: Batch, { from, to }: Stretch, time: number): number {
  let filled = 0;
  for (let i = from; i < to; i++) {
    if (!Number.isNaN(times[i])) continue;
    times[i] = time;
    filled++;
  }
  return filled;
}

function guessInterval({ options, guesses }: Reading): void {
  if (options.interval === undefined) guesses.add('interval');
}

function fillFromTimestamps(reading: Reading, scrapes: readonly Stretch[], interval: number): void {
  const { batch, notes } = reading;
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
  guessInterval(reading);
  notes.add(
    `A scrape with no newer timestamp was assumed to come ${formatDuration(interval)} after the one before.`,
  );
}

/** Does what a file's own timestamps allow. Returns the file if it has none. */
function useOwnTimes(reading: Reading, interval: number): UntimedFile | undefined {
  const { batch, input } = reading;
  dropImpossibleTimes(reading);
  if (!batch.times.subarray(0, batch.length).some(Number.isNaN)) return undefined;
  const scrapes = findScrapes(reading);
  if (input.time !== undefined) fill(batch, scrapes[0], input.time);
  else if (Number.isFinite(latestIn(batch))) fillFromTimestamps(reading, scrapes, interval);
  else return { reading, scrapes };
  return undefined;
}

function place(slot: Slot, interval: number): void {
  const { reading, scrapes } = slot.file;
  scrapes.forEach((scrape, i) => fill(reading.batch, scrape, slot.start + i * interval));
  reading.noteTimes(describeSlot(slot, interval));
  if (scrapes.length > 1 || slot.source === 'interval') guessInterval(reading);
}

/** Made-up series start at zero, unless real ones are open too, decades later. */
function moveToEndAt({ batch, notes }: Reading, shift: number, end: number): void {
  for (let i = 0; i < batch.length; i++) {
    batch.times[i] += shift;
    if (batch.startTimes?.[i]) batch.startTimes[i] += shift;
  }
  notes.add(`Moved in time so that the made-up series end with the other files, at ${formatTime(end)}.`);
}

function latestOf(files: readonly Reading[]): number {
  return files.reduce((latest, { batch }) => Math.max(latest, latestIn(batch)), -Infinity);
}

/** A lone file's modification time means little, and would hide it from any query on the other files. */
function placeLoneFiles(
  lone: readonly { slot: Slot; target: Target }[],
  othersEnd: number,
  interval: number,
): void {
  const endOf = ({ start, file }: Slot) => start + duration(file, interval);
  const end = Number.isFinite(othersEnd) ? othersEnd : Math.max(...lone.map(({ slot }) => endOf(slot)));
  const overlapping = lone.filter(({ target }) => target.overlaps).map(({ slot }) => slot.file.reading);
  nameInstances(overlapping);
  for (const { notes } of overlapping)
    notes.add("Its metrics are mostly not the other files', so it was taken for another target.");
  for (const { slot } of lone) {
    const moved = {
      ...slot,
      start: end - duration(slot.file, interval),
      reason: 'to end with the other files',
    } as const;
    place(endOf(slot) === end ? slot : moved, interval);
  }
}

/** Two machines' scrapes look just like two scrapes of one, unless their names differ only in a time. */
function noteOneTarget(slots: readonly Slot[]): void {
  const files = slots.map(({ file }) => file.reading);
  const names = new Set(files.map(({ input }) => targetInName(input.name)));
  if (files.length < 2 || (slots[0].source === 'name' && names.size === 1)) return;
  for (const { notes, guesses } of files) {
    notes.add(
      `Taken as one of ${files.length} scrapes of one target, since the files have the same metrics.`,
    );
    guesses.add('one target');
  }
}

/** Gives every sample a time, and every file that is a target of its own an `instance`. Notes what it assumed. */
export function assignTimes(readings: readonly Reading[], options: LoadOptions): void {
  const interval = options.interval ?? DEFAULT_SCRAPE_INTERVAL;
  const untimed = new Map(readings.map((reading) => [reading, useOwnTimes(reading, interval)]));
  const lone: { slot: Slot; target: Target }[] = [];
  for (const target of findTargets(readings, options)) {
    const files = target.files.flatMap((reading) => untimed.get(reading) ?? []);
    const slots = schedule(files, interval, options.ignoreFileTimes);
    if (options.relation === undefined && !options.ignoreFileTimes) noteOneTarget(slots);
    for (const slot of slots) {
      if (target.files.length === 1 && slot.source !== 'name') lone.push({ slot, target });
      else place(slot, interval);
    }
  }
  const real = readings.filter(({ relativeTimes }) => !relativeTimes);
  placeLoneFiles(lone, latestOf(real), interval);

  const madeUp = readings.filter(({ relativeTimes }) => relativeTimes);
  const end = madeUp.length > 0 ? latestOf(real) : NaN;
  const shift = end - latestOf(madeUp);
  if (Number.isFinite(shift)) for (const reading of madeUp) moveToEndAt(reading, shift, end);
  for (const { notes, instance } of readings)
    if (instance) notes.add(`Its series were labelled instance=${quote(instance)}.`);
}
