import { countBelow } from '../model/collections';
import type { Pacer } from '../model/pacer';
import { MINUTE } from '../model/time/duration';
import { increaseBetween } from './cells/increase';
import type { Track } from './cells/tracks';
import { stackColumns } from './columns';
import type { Column } from './heatmap';

export function median(values: readonly number[]): number | undefined {
  return new Float64Array(values).sort()[values.length >> 1];
}

/** The times at which a file's histograms were scraped. */
export interface Rounds {
  /** Targets scraped at about the same time make one round, at the latest of their times. */
  readonly times: readonly number[];
  /** The usual time between two readings of a histogram. */
  readonly interval: number;
  /** A longer wait between rounds is a gap. Infinite when the scrapes keep no rhythm that a gap could break. */
  readonly longestWait: number;
  /** Whether nearly every histogram is in one round after another, so that columns between rounds suit them all. */
  readonly inStep: boolean;
}

/** Scrapes have a rhythm when there are this many waits, and most are within this share of the usual one. */
const RHYTHM_WAITS = 4;
const RHYTHM_JITTER = 0.25;
/** One missed scrape is bridged, as `rate` would; two are a gap. */
const GAP_INTERVALS = 2.5;
const MAX_OUT_OF_STEP = 0.2;

function roundTimes(tracks: readonly Track[], interval: number): number[] {
  const tracksAt = new Map<number, Track[]>();
  for (const track of tracks) {
    for (const { time } of track.readings) {
      if (!tracksAt.get(time)?.push(track)) tracksAt.set(time, [track]);
    }
  }
  const rounds: number[] = [];
  const seen = new Set<Track>();
  let began = -Infinity;
  for (const [time, scraped] of [...tracksAt].sort((a, b) => a[0] - b[0])) {
    if (time - began >= interval || scraped.some((track) => seen.has(track))) {
      seen.clear();
      began = time;
    } else {
      rounds.pop();
    }
    rounds.push(time);
    for (const track of scraped) seen.add(track);
  }
  return rounds;
}

export function findRounds(tracks: readonly Track[]): Rounds {
  const waits = tracks.flatMap(({ readings }) =>
    readings.slice(1).map(({ time }, i) => ({ start: readings[i].time, end: time })),
  );
  const interval = median(waits.map(({ start, end }) => end - start)) ?? MINUTE;
  const times = roundTimes(tracks, interval);
  const regular = times.filter(
    (time, i) => Math.abs(time - times[i - 1] - interval) <= interval * RHYTHM_JITTER,
  );
  const rhythmic = times.length > RHYTHM_WAITS && regular.length * 2 > times.length - 1;
  const skipping = waits.filter(({ start, end }) => countBelow(times, end) - countBelow(times, start) > 1);
  return {
    times,
    interval,
    longestWait: rhythmic ? interval * GAP_INTERVALS : Infinity,
    inStep: skipping.length <= waits.length * MAX_OUT_OF_STEP,
  };
}

/**
 * What counters gained from each round to the next, exactly. What one gained across a gap, or across a round that
 * it missed, belongs to no one column: it is `undrawn`.
 */
export async function increasesBetween(
  tracks: readonly Track[],
  { times, longestWait }: Rounds,
  pacer: Pacer,
): Promise<{ columns: Column[]; undrawn: Column[] }> {
  const drawn: Column[] = [];
  const undrawn: Column[] = [];
  for (const { readings } of tracks) {
    for (let i = 1; i < readings.length; i++) {
      const [from, to] = [countBelow(times, readings[i - 1].time), countBelow(times, readings[i].time)];
      const increase = increaseBetween(readings[i - 1].distribution, readings[i].distribution);
      // A counter starts again from zero.
      const distribution = increase ?? readings[i].distribution;
      const placeable = to === from + 1 && times[to] - times[from] <= longestWait;
      (placeable ? drawn : undrawn).push({
        start: times[from],
        end: times[to],
        distribution,
        reset: !increase,
      });
      if (pacer.due(distribution.counts.length)) await pacer.pause();
    }
  }
  return { columns: await stackColumns(drawn, pacer), undrawn };
}

/** A column for each round as it was read, no wider than the usual interval. */
export function readingsAt(
  tracks: readonly Track[],
  { times, interval }: Rounds,
  pacer: Pacer,
): Promise<Column[]> {
  const parts = tracks.flatMap(({ readings }) =>
    readings.map(({ time, distribution }) => {
      const round = countBelow(times, time);
      const since = times[round - 1] ?? -Infinity;
      const end = times[round];
      return {
        start: end - since <= interval * (1 + RHYTHM_JITTER) ? since : end - interval,
        end,
        distribution,
      };
    }),
  );
  return stackColumns(parts, pacer);
}
