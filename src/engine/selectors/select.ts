import { countUpTo } from '../../model/collections';
import { NO_BUCKETS, EMPTY_HISTOGRAM, type NativeHistogram } from '../../model/histogram/histogram';
import { countsShowReset } from '../../model/histogram/reset';
import { compareLabels } from '../../model/labels/labels';
import type { Matcher } from '../../model/labels/matchers';
import { pacedSort } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import type { Span } from '../../model/text/span';
import { SECOND } from '../../model/time/duration';
import type { VectorSelector } from '../../promql/ast';
import { SampleReader, type Samples } from '../../store/storage';
import { histogramPoints } from '../budget';
import type { Context } from '../context';
import { lastTime, offsetOf, shifted, type Timeline } from '../timeline';
import { noHistograms, type Row, type SeriesLabels, type Vector } from '../vectors/vector';

/** The times that a selector can see: those after `after`, up to and including `until`. */
interface Reach {
  readonly after: number;
  readonly until: number;
}

/** The labels that a series gets on its way up the tree take about as much memory as this many points. */
const POINTS_PER_SERIES = 8;

export interface SelectedSeries {
  readonly series: readonly SeriesLabels[];
  /** About how many samples they have in reach. */
  readonly sampleCount: number;
  /**
   * Samples that may go beyond the reach, valid until the next call. Read each series once, in order. Given a promise,
   * wait for it and call again.
   */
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
    sampleCount: set.sampleCount,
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

const NO_TIMES: readonly number[] = [];

/** For each step, the index of the latest sample that is neither too old nor ended by a stale marker, or -1. */
export function locateLatest(
  { times, length, staleTimes = NO_TIMES }: Samples,
  { start, step, count }: Timeline,
  lookback: number,
  found: Int32Array,
): void {
  let next = countUpTo(times, start, length);
  let marker = 0;
  let staleAt = -Infinity;
  for (let i = 0; i < count; i++) {
    const time = start + i * step;
    while (next < length && times[next] <= time) next++;
    while (marker < staleTimes.length && staleTimes[marker] <= time) staleAt = staleTimes[marker++];
    const live = next > 0 && times[next - 1] > time - lookback && times[next - 1] > staleAt;
    found[i] = live ? next - 1 : -1;
  }
}

type RowFiller = (samples: Samples, found: Int32Array, row: Row) => void;

function fillValues({ values, histograms }: Samples, found: Int32Array, row: Row): void {
  for (let step = 0; step < found.length; step++) {
    const index = found[step];
    row.present[step] = index < 0 ? 0 : 1;
    if (index >= 0) row.values[step] = values[index];
  }
  row.histograms = histograms && noHistograms(found.length);
  if (!histograms || !row.histograms) return;
  for (let step = 0; step < found.length; step++) {
    if (found[step] >= 0) row.histograms[step] = histograms[found[step]];
  }
}

async function select(
  selector: VectorSelector,
  timeline: Timeline,
  lookback: number,
  fill: RowFiller,
  context: Context,
): Promise<Vector> {
  const reach = { after: timeline.start - lookback, until: lastTime(timeline) };
  const { series, read } = await selectSeries(selector.matchers, reach, selector, context);
  context.budget.touch(series.length * timeline.count, selector);
  const found = context.budget.integers(timeline.count);
  let work = 0;
  return {
    series,
    read(index, row) {
      const samples = context.pacer.due(work) ? context.pacer.pause() : read(index);
      if (samples instanceof Promise) return samples;
      work = samples.length + timeline.count;
      locateLatest(samples, timeline, lookback, found);
      fill(samples, found, row);
      return undefined;
    },
  };
}

/** An instant selector. */
export function selectLatest(selector: VectorSelector, context: Context): Promise<Vector> {
  const timeline = shifted(selector, context.timeline, context.grid);
  return select(selector, timeline, context.options.lookback, fillValues, context);
}

/** The time or the start time, in seconds, of each sample that an instant selector finds. */
export function selectTimes(
  selector: VectorSelector,
  column: 'times' | 'startTimes',
  context: Context,
): Promise<Vector> {
  const fill: RowFiller = (samples, found, row) => {
    row.reset();
    found.forEach((index, step) => index >= 0 && row.set(step, (samples[column]?.[index] ?? 0) / SECOND));
  };
  const timeline = shifted(selector, context.timeline, context.grid);
  // Given both `@` and `offset`, Prometheus sees here only what is in reach both with and without the offset.
  const offset = selector.at === undefined ? 0 : offsetOf(selector, context.grid);
  const overlap = { ...timeline, start: timeline.start + Math.min(offset, 0) };
  return select(selector, overlap, context.options.lookback - Math.abs(offset), fill, context);
}
