import { countUpTo } from '../../model/collections';
import { NO_BUCKETS, EMPTY_HISTOGRAM, type NativeHistogram } from '../../model/histogram/histogram';
import { countsShowReset } from '../../model/histogram/reset';
import type { Matcher } from '../../model/labels/matchers';
import type { Samples } from '../../store/columns';
import type { Series } from '../../store/series';
import { histogramPoints } from '../budget';
import type { Context } from '../context';

/** The times that a selector can see: those after `after`, up to and including `until`. */
interface Reach {
  readonly after: number;
  readonly until: number;
}

/** The labels that a series gets on its way up the tree take about as much memory as this many points. */
const POINTS_PER_SERIES = 8;

/** The matching series that have a sample in reach. */
export async function selectSeries(
  matchers: readonly Matcher[],
  { after, until }: Reach,
  { store, pacer, budget }: Context,
): Promise<Series[]> {
  const selected: Series[] = [];
  for (const series of await store.index.select(matchers, pacer)) {
    if (series.lastTime > after && series.hasSampleIn(after, until)) selected.push(series);
    if (pacer.due(10)) await pacer.pause();
  }
  budget.hold(selected.length * POINTS_PER_SERIES);
  return selected;
}

function samplesWithin(samples: Samples, { after, until }: Reach): Samples {
  const from = countUpTo(samples.times, after, samples.length);
  const to = Math.max(from, countUpTo(samples.times, until, samples.length));
  return {
    length: to - from,
    times: samples.times.subarray(from, to),
    values: samples.values.subarray(from, to),
    histograms: samples.histograms?.slice(from, to),
    startTimes: samples.startTimes?.slice(from, to),
  };
}

/** Resets are settled while the buckets can still show them, and kept in the hint. */
function countAndSum(histogram: NativeHistogram, previous: NativeHistogram | undefined): NativeHistogram {
  const unsettled = histogram.resetHint === 'unknown' && previous;
  const reset = unsettled && countsShowReset(previous, histogram);
  return {
    schema: histogram.schema,
    count: histogram.count,
    sum: histogram.sum,
    zeroThreshold: 0,
    zeroCount: 0,
    positive: NO_BUCKETS,
    negative: NO_BUCKETS,
    customValues: EMPTY_HISTOGRAM.customValues,
    resetHint: unsettled ? (reset ? 'reset' : 'not_reset') : histogram.resetHint,
  };
}

/** A series' samples, which may go beyond the reach. Buckets that nothing will read are left out. */
export function readSamples(series: Series, reach: Reach, { buckets, budget, timeline }: Context): Samples {
  const samples = series.samples();
  if (!samples.histograms) return samples;
  if (buckets !== 'unread') {
    const typical = samples.histograms[samples.length - 1] ?? EMPTY_HISTOGRAM;
    budget.check(timeline.count * histogramPoints(typical));
    return samples;
  }
  const within = samplesWithin(samples, reach);
  const histograms = within.histograms?.map(
    (histogram, i, all) => histogram && countAndSum(histogram, all[i - 1]),
  );
  return { ...within, histograms };
}
