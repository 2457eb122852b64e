import { countedBuckets } from './buckets';
import { classicBucketAt, type ClassicBuckets } from './classic';
import type { NativeHistogram } from './histogram';
import { narrowedAtZero, shareBelow, spreadIn, type RankedBucket, type Spread } from './interpolation';

interface CountedBucket extends RankedBucket {
  readonly spread: Spread;
}

/** How many observations are taken to lie below a value. */
export interface RankCalculation {
  readonly rank: number;
  /** The bucket that the value cuts, which makes the rank an estimate. None when it is exact. */
  readonly bucket?: CountedBucket;
}

/** A result of `histogram_fraction` and how it came about: `(upper.rank - lower.rank) / total`. */
export interface FractionCalculation {
  readonly value: number;
  readonly total: number;
  /** Both are missing when there is nothing to work out: no observations, no `+Inf` bucket, or no interval. */
  readonly lower?: RankCalculation;
  readonly upper?: RankCalculation;
  /** Native only: some observations are NaN. They are in the total, and in no interval. */
  readonly excludesNaNs?: boolean;
}

function rankOf(value: number, buckets: readonly CountedBucket[], highest: number): RankCalculation {
  const bucket = buckets.find(({ lower, upper }) => lower >= value || upper > value);
  if (!bucket) return { rank: highest };
  const capped = (rank: number) => (rank > highest ? highest : rank);
  if (bucket.lower >= value) return { rank: capped(bucket.below) };
  // An unbounded bucket's observations are taken to lie at its infinite end.
  const share = bucket.lower === -Infinity ? 1 : shareBelow(bucket, value, bucket.spread);
  return { rank: capped(bucket.below + bucket.count * share), bucket };
}

function fraction(
  from: number,
  to: number,
  buckets: readonly CountedBucket[],
  total: number,
  highestRank: number,
): FractionCalculation {
  if (total === 0 || Number.isNaN(from) || Number.isNaN(to)) return { value: NaN, total };
  if (from >= to) return { value: 0, total };
  const lower = rankOf(from, buckets, highestRank);
  const upper = rankOf(to, buckets, highestRank);
  return { value: (upper.rank - lower.rank) / total, total, lower, upper };
}

export function classicFraction(from: number, to: number, classic: ClassicBuckets): FractionCalculation {
  const { bounds, counts } = classic;
  if (bounds.at(-1) !== Infinity) return { value: NaN, total: NaN };
  const buckets = bounds.map((_, i): CountedBucket => {
    const { lower, upper, count, below } = classicBucketAt(classic, i);
    return { lower, upper, count, below, spread: 'linear' };
  });
  const total = counts[counts.length - 1];
  return fraction(from, to, buckets, total, total);
}

export function nativeFraction(from: number, to: number, histogram: NativeHistogram): FractionCalculation {
  const total = histogram.count;
  let counted = 0;
  const buckets = countedBuckets(histogram).map((bucket): CountedBucket => {
    const { lower, upper, count } = narrowedAtZero(bucket, histogram);
    const below = counted;
    counted += count;
    return { lower, upper, count, below, spread: spreadIn(histogram, bucket) };
  });
  if (!Number.isNaN(histogram.sum)) return fraction(from, to, buckets, total, total);
  const calculation = fraction(from, to, buckets, total, counted);
  return { ...calculation, excludesNaNs: calculation.lower !== undefined && counted < total };
}
