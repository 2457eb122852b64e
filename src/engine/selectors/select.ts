import { countUpTo } from '../../model/collections';
import { NO_BUCKETS, EMPTY_HISTOGRAM, type NativeHistogram } from '../../model/histogram/histogram';
import { countsShowReset } from '../../model/histogram/reset';
import { compareLabels } from '../../model/labels/labels';
import type { Matcher } from '../../model/labels/matchers';
import { pacedSort } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import type { Span } from '../../model/text/span';
import { SampleReader, type Samples, type SeriesSet } from '../../store/storage';
import { histogramPoints } from '../budget';
import type { Context } from '../context';

/** The times that a selector can see: those after `after`, up to and including `until`. */
interface Reach {
  readonly after: number;
  readonly until: number;
}

/** The labels that a series gets on its way up the tree take about as much memory as this many points. */
const POINTS_PER_SERIES = 8;

export interface SelectedSeries extends Omit<SeriesSet, 'load'> {
  /** Samples that may go beyond the reach. Read each series once, in order. Given a promise, wait and call again. */
  read(index: number): Samples | Promise<void>;
}

/** Stop does not wait for a storage that is slow to notice it. A failure points at the selector. */
function fromStorage<Value>(
  work: Promise<Value>,
  span: Span,
  signal: AbortSignal | undefined,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    const stop = () => reject(signal?.reason);
    const fail = (error: unknown) =>
      reject(error instanceof QueryError ? new QueryError(error.kind, error.message, span) : error);
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    work.finally(() => signal?.removeEventListener('abort', stop)).then(resolve, fail);
  });
}

/** The engine's only way to its storage. Series come in the storage's order, or else `sorted` by their labels. */
export async function selectSeries(
  matchers: readonly Matcher[],
  reach: Reach,
  span: Span,
  context: Context,
  sorted = false,
): Promise<SelectedSeries> {
  const { storage, pacer, signal, annotations, budget } = context;
  const warn = (message: string) => annotations.add({ level: 'warning', message }, span);
  const range = { start: reach.after, end: reach.until };
  const set = await fromStorage(storage.select(matchers, range, { pacer, signal, warn }), span, signal);
  const { series } = set;
  budget.hold(series.length * POINTS_PER_SERIES);
  let order = series.map((_, index) => index);
  if (sorted)
    order = await pacedSort(order, pacer, (a, b) => compareLabels(series[a].labels, series[b].labels));
  const reader = new SampleReader(set, order);
  return {
    series: sorted ? order.map((index) => series[index]) : series,
    countSamples: () => fromStorage(set.countSamples(), span, signal),
    read(index) {
      const samples = reader.read(index);
      if (samples instanceof Promise) return fromStorage(samples, span, signal);
      return samples.histograms ? withBucketsNeeded(samples, reach, context) : samples;
    },
  };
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
    staleTimes: samples.staleTimes,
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

/** Buckets that nothing will read are left out. */
function withBucketsNeeded(samples: Samples, reach: Reach, { buckets, budget, timeline }: Context): Samples {
  if (buckets !== 'unread') {
    const typical = samples.histograms?.[samples.length - 1] ?? EMPTY_HISTOGRAM;
    budget.check(timeline.count * histogramPoints(typical));
    return samples;
  }
  const within = samplesWithin(samples, reach);
  const histograms = within.histograms?.map(
    (histogram, i, all) => histogram && countAndSum(histogram, all[i - 1]),
  );
  return { ...within, histograms };
}
