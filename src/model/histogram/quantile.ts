import { countedBuckets, type Bucket } from './buckets';
import { classicBucketAt, monotonicCounts, type ClassicBuckets, type MonotonicRepair } from './classic';
import { hasCustomBuckets, type NativeHistogram } from './histogram';
import {
  narrowedAtZero,
  spreadIn,
  valueAtShare,
  type Interval,
  type RankedBucket,
  type Spread,
} from './interpolation';

/** Why a quantile has no bucket. The value is then NaN, or ±Inf for a φ outside 0 to 1. */
export type NoQuantile = 'invalid-quantile' | 'empty' | 'no-infinite-bucket' | 'one-bucket' | 'among-nans';

/** A result of `histogram_quantile` and how it came about. */
export interface QuantileCalculation {
  readonly value: number;
  /** With `lower-bound` or `upper-bound` the bucket has no width to interpolate in, and that bound is the value. */
  readonly method: Spread | 'lower-bound' | 'upper-bound' | NoQuantile;
  readonly total: number;
  /** φ × total. */
  readonly rank: number;
  /** With the bounds that were used: a lowest bucket may start at 0. */
  readonly bucket?: RankedBucket;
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

function noQuantile(method: NoQuantile, quantile: number, total: number): QuantileCalculation {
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

export function classicQuantile(quantile: number, buckets: ClassicBuckets): QuantileCalculation {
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
  const bucket = classicBucketAt({ bounds, counts }, at);
  const { lower, upper, count, below } = bucket;
  const share = (rank - below) / count;
  if (at === last) return { value: lower, method: 'lower-bound', total, rank, bucket, share, repair };
  if (at === 0 && upper <= 0)
    return { value: upper, method: 'upper-bound', total, rank, bucket, share, repair };
  const value = valueAtShare(bucket, share, 'linear');
  return { value, method: 'linear', total, rank, bucket, share, repair };
}

/** Where a rank lies among a native histogram's buckets. */
interface Place {
  readonly bucket: Interval & { readonly count: number };
  /** The observations in lower buckets, and those of this one that are below the rank. */
  readonly below: number;
  readonly within: number;
  /** The buckets hold too few observations to reach the rank, so this is the farthest one. */
  readonly missed: boolean;
  /** The buckets that counting did not get to, and the observations that it did. */
  readonly rest: readonly Bucket[];
  readonly counted: number;
}

/** Counts `depth` observations into the buckets, from the lowest up or from the highest down. */
function placeAt(depth: number, from: 'bottom' | 'top', histogram: NativeHistogram): Place {
  const buckets = from === 'top' ? countedBuckets(histogram).reverse() : countedBuckets(histogram);
  let sum = 0;
  let index = 0;
  for (; index < buckets.length; index++) {
    sum += buckets[index].count;
    if (sum >= depth && buckets[index].count !== 0) break;
  }
  const bucket = buckets[index] ?? buckets.at(-1) ?? { lower: 0, upper: 0, count: 0 };
  const counted = sum > histogram.count ? histogram.count : sum;
  const below = from === 'top' ? histogram.count - counted : counted - bucket.count;
  const within = from === 'top' ? counted - depth : depth - below;
  return { bucket, below, within, missed: counted < depth, rest: buckets.slice(index + 1), counted };
}

function usableBounds(histogram: NativeHistogram, bucket: Interval): Interval {
  if (hasCustomBuckets(histogram)) {
    return bucket.lower === -Infinity && bucket.upper > 0 ? { lower: 0, upper: bucket.upper } : bucket;
  }
  return narrowedAtZero(bucket, histogram);
}

function methodAt({ bucket, missed }: Place, histogram: NativeHistogram) {
  const custom = hasCustomBuckets(histogram);
  if (custom && bucket.lower === -Infinity && bucket.upper <= 0) return 'upper-bound';
  if (custom && bucket.lower > -Infinity && bucket.upper === Infinity) return 'lower-bound';
  if (!missed) return 'interpolated';
  return Number.isNaN(histogram.sum) ? 'among-nans' : 'upper-bound';
}

export function nativeQuantile(quantile: number, histogram: NativeHistogram): QuantileCalculation {
  const total = histogram.count;
  if (!isValidQuantile(quantile)) return noQuantile('invalid-quantile', quantile, total);
  if (total === 0) return noQuantile('empty', quantile, total);
  const rank = quantile * total;
  // Counting from the nearer end loses fewer digits, but NaN observations sit unseen at the top.
  const mayHaveNaNs = Number.isNaN(histogram.sum);
  const place =
    quantile < 0.5 || mayHaveNaNs
      ? placeAt(rank, 'bottom', histogram)
      : placeAt((1 - quantile) * total, 'top', histogram);
  const how = methodAt(place, histogram);
  if (how === 'among-nans') return noQuantile(how, quantile, total);

  // When the sum is NaN, Prometheus interpolates in the highest bucket, wherever the rank fell.
  const skews = mayHaveNaNs && how === 'interpolated';
  const highest = skews ? place.rest.at(-1) : undefined;
  const { lower, upper } = highest ?? usableBounds(histogram, place.bucket);
  const bucket = { lower, upper, count: (highest ?? place.bucket).count, below: place.below };
  const share = place.within / bucket.count;
  if (how !== 'interpolated')
    return { value: how === 'lower-bound' ? lower : upper, method: how, total, rank, bucket, share };
  const method = spreadIn(histogram, bucket);
  const skewedByNaNs = skews && place.rest.reduce((sum, { count }) => sum + count, place.counted) < total;
  return { value: valueAtShare(bucket, share, method), method, total, rank, bucket, share, skewedByNaNs };
}
