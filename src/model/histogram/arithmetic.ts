import { sameNumbers } from './equality';
import { NO_BUCKETS, type BucketCounts, type NativeHistogram, type ResetHint } from './histogram';
import { sameLayout, type Layout } from './layout';
import { combinedHint, HistogramSum } from './sum';

// Two histograms must be compatible (`areCompatible`) to be combined. Empty buckets stay until `withoutEmptyBuckets`.
// Results are spelt out field by field: one object shape keeps the engine's loops quick.

function withBuckets(
  histogram: NativeHistogram,
  positive: BucketCounts,
  negative: BucketCounts,
  resetHint: ResetHint,
): NativeHistogram {
  const { schema, count, sum, zeroThreshold, zeroCount, customValues } = histogram;
  return { schema, count, sum, zeroThreshold, zeroCount, positive, negative, customValues, resetHint };
}

export function withResetHint(histogram: NativeHistogram, hint: ResetHint): NativeHistogram {
  if (histogram.resetHint === hint) return histogram;
  return withBuckets(histogram, histogram.positive, histogram.negative, hint);
}

function populated(buckets: BucketCounts): BucketCounts {
  if (!buckets.counts.includes(0)) return buckets;
  const indexes: number[] = [];
  const counts: number[] = [];
  for (let i = 0; i < buckets.counts.length; i++) {
    if (buckets.counts[i] === 0) continue;
    indexes.push(buckets.indexes[i]);
    counts.push(buckets.counts[i]);
  }
  return { indexes, counts };
}

export function withoutEmptyBuckets(histogram: NativeHistogram): NativeHistogram {
  const positive = populated(histogram.positive);
  const negative = populated(histogram.negative);
  if (positive === histogram.positive && negative === histogram.negative) return histogram;
  return withBuckets(histogram, positive, negative, histogram.resetHint);
}

function rescaledSide({ indexes, counts }: BucketCounts, factor: number, divisor: number): BucketCounts {
  if (counts.length === 0 || divisor === 0) return NO_BUCKETS;
  const scaled = counts.slice();
  for (let i = 0; i < scaled.length; i++) scaled[i] = (scaled[i] * factor) / divisor;
  return { indexes, counts: scaled };
}

function rescaled(histogram: NativeHistogram, factor: number, divisor: number): NativeHistogram {
  return {
    schema: histogram.schema,
    count: (histogram.count * factor) / divisor,
    sum: (histogram.sum * factor) / divisor,
    zeroThreshold: histogram.zeroThreshold,
    zeroCount: (histogram.zeroCount * factor) / divisor,
    positive: rescaledSide(histogram.positive, factor, divisor),
    negative: rescaledSide(histogram.negative, factor, divisor),
    customValues: histogram.customValues,
    resetHint: factor < 0 || divisor < 0 ? 'gauge' : histogram.resetHint,
  };
}

export function scaleHistogram(histogram: NativeHistogram, factor: number): NativeHistogram {
  return rescaled(histogram, factor, 1);
}

/** Dividing by zero leaves no buckets, as in Prometheus. */
export function divideHistogram(histogram: NativeHistogram, divisor: number): NativeHistogram {
  return rescaled(histogram, 1, divisor);
}

function combinedSide(a: BucketCounts, b: BucketCounts, sign: number): BucketCounts {
  if (a.counts.length === 0) return NO_BUCKETS;
  const counts = a.counts.slice();
  for (let i = 0; i < counts.length; i++) counts[i] += sign * b.counts[i];
  return { indexes: a.indexes, counts };
}

function combined(a: NativeHistogram, b: NativeHistogram, sign: number): NativeHistogram {
  const aligned =
    sameLayout(a, b) &&
    sameNumbers(a.positive.indexes, b.positive.indexes) &&
    sameNumbers(a.negative.indexes, b.negative.indexes);
  if (!aligned) return new HistogramSum(a).add(b, sign).total();
  return {
    schema: a.schema,
    count: a.count + sign * b.count,
    sum: a.sum + sign * b.sum,
    zeroThreshold: a.zeroThreshold,
    zeroCount: a.zeroCount + sign * b.zeroCount,
    positive: combinedSide(a.positive, b.positive, sign),
    negative: combinedSide(a.negative, b.negative, sign),
    customValues: a.customValues,
    resetHint: combinedHint(a.resetHint, b.resetHint),
  };
}

export function addHistograms(a: NativeHistogram, b: NativeHistogram): NativeHistogram {
  return combined(a, b, 1);
}

export function subtractHistograms(a: NativeHistogram, b: NativeHistogram): NativeHistogram {
  return combined(a, b, -1);
}

function scaledSideChange(from: BucketCounts, to: BucketCounts, factor: number): BucketCounts {
  if (to.counts.length === 0) return NO_BUCKETS;
  const earlier = from.counts;
  const later = to.counts;
  const counts = new Array<number>(later.length);
  let anyEmpty = false;
  for (let i = 0; i < later.length; i++) {
    const count = (later[i] - earlier[i]) * factor;
    counts[i] = count;
    if (count === 0) anyEmpty = true;
  }
  const change = { indexes: to.indexes, counts };
  return anyEmpty ? populated(change) : change;
}

/**
 * `(to - from) * factor` as a gauge with no empty buckets, in one pass: the usual step of `rate`. Gives `undefined`
 * unless the two share their layout's very arrays, as stored neighbours do.
 */
export function scaledChange(
  from: NativeHistogram,
  to: NativeHistogram,
  factor: number,
): NativeHistogram | undefined {
  const shared =
    from.positive.indexes === to.positive.indexes && from.negative.indexes === to.negative.indexes;
  if (!shared || !sameLayout(from, to)) return undefined;
  return {
    schema: to.schema,
    count: (to.count - from.count) * factor,
    sum: (to.sum - from.sum) * factor,
    zeroThreshold: to.zeroThreshold,
    zeroCount: (to.zeroCount - from.zeroCount) * factor,
    positive: scaledSideChange(from.positive, to.positive, factor),
    negative: scaledSideChange(from.negative, to.negative, factor),
    customValues: to.customValues,
    resetHint: 'gauge',
  };
}

/** The same observations in a layout that is as coarse or coarser. */
export function inLayout(histogram: NativeHistogram, layout: Layout): NativeHistogram {
  return sameLayout(histogram, layout) ? histogram : new HistogramSum(histogram, layout).total();
}
