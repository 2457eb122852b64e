import { hasCustomBuckets, type NativeHistogram } from './histogram';

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export interface RankedBucket extends Interval {
  /** Its own count, not cumulative. */
  readonly count: number;
  /** The observations in the buckets below it. */
  readonly below: number;
}

/** How observations are taken to be spread in a bucket: evenly, or evenly on a logarithmic axis. */
export type Spread = 'linear' | 'exponential';

export function spreadIn(histogram: NativeHistogram, { lower, upper }: Interval): Spread {
  return hasCustomBuckets(histogram) || (lower <= 0 && upper >= 0) ? 'linear' : 'exponential';
}

/** The value that has this share of a bucket's observations below it. */
export function valueAtShare({ lower, upper }: Interval, share: number, spread: Spread): number {
  if (spread === 'linear') return lower + (upper - lower) * share;
  const from = Math.log2(Math.abs(lower));
  return Math.sign(lower) * 2 ** (from + (Math.log2(Math.abs(upper)) - from) * share);
}

/** The mean of a bucket's bounds: the geometric one, where the spread is exponential. */
export function midpoint({ lower, upper }: Interval, spread: Spread): number {
  return spread === 'linear' ? (lower + upper) / 2 : Math.sign(upper) * Math.sqrt(Math.abs(lower * upper));
}

/** The share of a bucket's observations below a value that lies inside it. */
export function shareBelow({ lower, upper }: Interval, value: number, spread: Spread): number {
  if (spread === 'linear') return (value - lower) / (upper - lower);
  const from = Math.log2(Math.abs(lower));
  return (Math.log2(Math.abs(value)) - from) / (Math.log2(Math.abs(upper)) - from);
}

/** A bucket around zero ends at zero on a side where the histogram has no buckets, if it has some on the other. */
export function narrowedAtZero<Bucket extends Interval>(bucket: Bucket, histogram: NativeHistogram): Bucket {
  const hasNegative = histogram.negative.counts.length > 0;
  const hasPositive = histogram.positive.counts.length > 0;
  if (bucket.lower > 0 || bucket.upper < 0 || hasNegative === hasPositive) return bucket;
  return hasPositive ? { ...bucket, lower: 0 } : { ...bucket, upper: 0 };
}
