import { countBelow, median } from '../model/collections';
import type { Pacer } from '../model/pacer';
import { MINUTE } from '../model/time/duration';
import { increaseBetween } from './cells/arithmetic';
import type { HistogramSeries } from './cells/histogram-series';
import { stackColumns } from './columns';
import type { Column } from './heatmap';

/** The times at which a file's histograms were scraped. */
export interface ScrapeTimes {
  /** Targets scraped at about the same time count as one scrape, at the latest of their times. */
  readonly times: readonly number[];
  /** The usual time between two samples of a histogram. */
  readonly interval: number;
  /** A longer wait between scrapes is a gap. Infinite when the scrapes keep no rhythm that a gap could break. */
  readonly longestWait: number;
  /** Whether nearly every histogram is in one scrape after another, so that columns between scrapes suit them all. */
  readonly inStep: boolean;
}

/** Scrapes have a rhythm when there are this many waits, and most are within this share of the usual one. */
const RHYTHM_WAITS = 4;
const RHYTHM_JITTER = 0.25;
/** One missed scrape is bridged, as `rate` would; two are a gap. */
const GAP_INTERVALS = 2.5;
const MAX_OUT_OF_STEP = 0.2;

function mergedTimes(histograms: readonly HistogramSeries[], interval: number): number[] {
  const histogramsAt = new Map<number, HistogramSeries[]>();
  for (const histogram of histograms) {
    for (const { time } of histogram.samples) {
      if (!histogramsAt.get(time)?.push(histogram)) histogramsAt.set(time, [histogram]);
    }
  }
  const scrapeTimes: number[] = [];
  const seen = new Set<HistogramSeries>();
  let began = -Infinity;
  for (const [time, scraped] of [...histogramsAt].sort((a, b) => a[0] - b[0])) {
    if (time - began >= interval || scraped.some((histogram) => seen.has(histogram))) {
      seen.clear();
      began = time;
    } else {
      scrapeTimes.pop();
    }
    scrapeTimes.push(time);
    for (const histogram of scraped) seen.add(histogram);
  }
  return scrapeTimes;
}

export function findScrapeTimes(histograms: readonly HistogramSeries[]): ScrapeTimes {
  const waits = histograms.flatMap(({ samples }) =>
    samples.slice(1).map(({ time }, i) => ({ start: samples[i].time, end: time })),
  );
  const interval = median(waits.map(({ start, end }) => end - start)) ?? MINUTE;
  const times = mergedTimes(histograms, interval);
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
 * What counters gained from each scrape to the next, exactly. What one gained across a gap, or across a scrape that
 * it missed, belongs to no one column: it is `undrawn`.
 */
export async function increasesBetween(
  histograms: readonly HistogramSeries[],
  { times, longestWait }: ScrapeTimes,
  pacer: Pacer,
): Promise<{ columns: Column[]; undrawn: Column[] }> {
  const drawn: Column[] = [];
  const undrawn: Column[] = [];
  for (const { samples } of histograms) {
    for (let i = 1; i < samples.length; i++) {
      const [from, to] = [countBelow(times, samples[i - 1].time), countBelow(times, samples[i].time)];
      const increase = increaseBetween(samples[i - 1].distribution, samples[i].distribution);
      // A counter starts again from zero.
      const distribution = increase ?? samples[i].distribution;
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

/** A column for each scrape as it was read, no wider than the usual interval. */
export function samplesAt(
  histograms: readonly HistogramSeries[],
  { times, interval }: ScrapeTimes,
  pacer: Pacer,
): Promise<Column[]> {
  const parts = histograms.flatMap(({ samples }) =>
    samples.map(({ time, distribution }) => {
      const scrape = countBelow(times, time);
      const since = times[scrape - 1] ?? -Infinity;
      const end = times[scrape];
      return {
        start: end - since <= interval * (1 + RHYTHM_JITTER) ? since : end - interval,
        end,
        distribution,
      };
    }),
  );
  return stackColumns(parts, pacer);
}
