import { countedBuckets } from './buckets';
import { monotonicCounts, type ClassicBuckets, type MonotonicRepair } from './classic';
import { hasCustomBuckets, type NativeHistogram } from './histogram';
import { narrowedAtZero, spreadIn, valueAtShare, type Interval, type Spread } from './interpolation';

/** The bucket that a quantile falls in, with the bounds that were used: a lowest bucket may start at 0. */
export interface QuantileBucket extends Interval {
  /** Its own count, not cumulative. */
  readonly count: number;
  /** The observations in the buckets below it. */
  readonly below: number;
}

/** Why a quantile has no bucket. The value is then NaN, or ±Inf for a φ outside 0 to 1. */
export type NoQuantile = 'invalid-quantile' | 'empty' | 'no-infinite-bucket' | 'one-bucket' | 'among-nans';

/** A result of `histogram_quantile` and how it came about. */
export interface QuantileWorking {
  readonly value: number;
  /** With `lower-bound` or `upper-bound` the bucket has no width to interpolate in, and that bound is the value. */
  readonly method: Spread | 'lower-bound' | 'upper-bound' | NoQuantile;
  readonly total: number;
  /** φ × total. */
  readonly rank: number;
  readonly bucket?: QuantileBucket;
  /** How far into the bucket's observations the rank lies. */
  readonly share?: number;
  /** Classic only. */
  readonly repair?: MonotonicRepair;
  /** Native only: some observations are NaN. They count as higher than any bucket. */
  readonly skewedByNaNs?: boolean;
}

export function isValidQuantile(quantile: number): boolean {
  return quantile >= 0 && quantile <= 1;
}

/** What any quantile gives for a φ that is not valid. */
export function invalidQuantileValue(quantile: number): number {
  return quantile * Infinity;
}

function noQuantile(method: NoQuantile, quantile: number, total: number): QuantileWorking {
  const value = method === 'invalid-quantile' ? invalidQuantileValue(quantile) : NaN;
  return { value, method, total, rank: quantile * total };
}

/** By halving, as Prometheus does: with NaN counts a scan would find another bucket. */
function firstReaching(counts: readonly number[], rank: number): number {
  let low = 0;
  for (let high = counts.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (counts[middle] >= rank) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function classicQuantile(quantile: number, buckets: ClassicBuckets): QuantileWorking {
  const { bounds } = buckets;
  const last = bounds.length - 1;
  if (!isValidQuantile(quantile)) return noQuantile('invalid-quantile', quantile, buckets.counts[last]);
  if (bounds[last] !== Infinity) return noQuantile('no-infinite-bucket', quantile, NaN);
  const { counts, repair } = monotonicCounts(buckets);
  const total = counts[last];
  if (last === 0) return noQuantile('one-bucket', quantile, total);
  if (total === 0) return { ...noQuantile('empty', quantile, total), repair };

  const rank = quantile * total;
  const at = firstReaching(counts, rank);
  const upper = bounds[at];
  const lower = at > 0 ? bounds[at - 1] : upper > 0 ? 0 : -Infinity;
  const below = at > 0 ? counts[at - 1] : 0;
  const bucket = { lower, upper, count: counts[at] - below, below };
  const share = (rank - below) / bucket.count;
  if (at === last) return { value: lower, method: 'lower-bound', total, rank, bucket, share, repair };
  if (at === 0 && upper <= 0)
    return { value: upper, method: 'upper-bound', total, rank, bucket, share, repair };
  return {
    value: valueAtShare(bucket, share, 'linear'),
    method: 'linear',
    total,
    rank,
    bucket,
    share,
    repair,
  };
}

const NO_BUCKET = { lower: 0, upper: 0, count: 0 };

function usableBounds(histogram: NativeHistogram, bucket: Interval): Interval {
  if (hasCustomBuckets(histogram)) {
    return bucket.lower === -Infinity && bucket.upper > 0 ? { lower: 0, upper: bucket.upper } : bucket;
  }
  return narrowedAtZero(bucket, histogram.negative.counts.length > 0, histogram.positive.counts.length > 0);
}

export function nativeQuantile(quantile: number, histogram: NativeHistogram): QuantileWorking {
  const total = histogram.count;
  if (!isValidQuantile(quantile)) return noQuantile('invalid-quantile', quantile, total);
  if (total === 0) return noQuantile('empty', quantile, total);

  // Counting from the nearer end loses fewer digits, but NaN observations sit unseen at the top.
  const mayHaveNaNs = Number.isNaN(histogram.sum);
  const fromTop = quantile >= 0.5 && !mayHaveNaNs;
  const buckets = fromTop ? countedBuckets(histogram).reverse() : countedBuckets(histogram);
  const wanted = (fromTop ? 1 - quantile : quantile) * total;
  let at = 0;
  let passed = buckets[0]?.count ?? 0;
  while (at < buckets.length - 1 && (buckets[at].count === 0 || !(passed >= wanted))) {
    passed += buckets[++at].count;
  }
  if (passed > total) passed = total;

  const found = buckets[at] ?? NO_BUCKET;
  const { lower, upper } = usableBounds(histogram, found);
  const below = fromTop ? total - passed : passed - found.count;
  const within = fromTop ? passed - wanted : wanted - below;
  const bucket = { lower, upper, count: found.count, below };
  const located = { total, rank: quantile * total, bucket, share: within / found.count };
  if (hasCustomBuckets(histogram)) {
    if (lower === -Infinity) return { value: upper, method: 'upper-bound', ...located };
    if (upper === Infinity && found.lower > -Infinity)
      return { value: lower, method: 'lower-bound', ...located };
  }
  if (passed < wanted) {
    if (mayHaveNaNs) return noQuantile('among-nans', quantile, total);
    return { value: upper, method: 'upper-bound', ...located };
  }
  if (!mayHaveNaNs) return interpolated(histogram, located);

  // When the sum is NaN, Prometheus interpolates in the highest bucket, wherever the rank fell.
  const top = at < buckets.length - 1 ? { ...buckets[buckets.length - 1], below } : bucket;
  const skewedByNaNs = buckets.slice(at + 1).reduce((sum, { count }) => sum + count, passed) < total;
  return { ...interpolated(histogram, { ...located, bucket: top, share: within / top.count }), skewedByNaNs };
}

function interpolated(
  histogram: NativeHistogram,
  { total, rank, bucket, share }: { total: number; rank: number; bucket: QuantileBucket; share: number },
): QuantileWorking {
  const method = spreadIn(histogram, bucket);
  return { value: valueAtShare(bucket, share, method), method, total, rank, bucket, share };
}
