import { hasCustomBuckets, MAX_SCHEMA, type BucketCounts, type NativeHistogram } from './histogram';

export interface Bucket {
  readonly lower: number;
  readonly upper: number;
  readonly lowerIncluded: boolean;
  readonly upperIncluded: boolean;
  readonly count: number;
}

/** 2^(1/2), 2^(1/4) … 2^(1/256), rounded as Go rounds them: the first is one unit below the nearest float. */
const ROOTS_OF_TWO = [
  1.414213562373095, 1.189207115002721, 1.0905077326652577, 1.0442737824274138, 1.0218971486541166,
  1.0108892860517005, 1.0054299011128027, 1.0027112750502025,
];

/** The finest schema's bounds from 1 up to 2. Multiplied out in this order, they are Prometheus's to the last digit. */
const OCTAVE = ROOTS_OF_TWO.reduce((bounds, root) => bounds.flatMap((bound) => [bound, bound * root]), [1]);

/** Looked up, because `**` is slow and a quantile needs several for each bucket. */
const POWERS_OF_TWO = Float64Array.from({ length: 2_048 }, (_, i) => 2 ** (i - 1_024));

function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent + 1_024] ?? 2 ** exponent;
}

/** The upper bound of a positive bucket. */
export function exponentialBound(index: number, schema: number): number {
  const exponent = index * powerOfTwo(-schema);
  // The bucket that would end at 2^1024 ends at the largest float; the next holds only +Inf.
  if (exponent === 1024) return Number.MAX_VALUE;
  const whole = Math.floor(exponent);
  const inOctave =
    schema <= MAX_SCHEMA ? OCTAVE[((exponent - whole) * OCTAVE.length) | 0] : 2 ** (exponent - whole);
  return inOctave * powerOfTwo(whole);
}

function customBuckets({ positive, customValues }: NativeHistogram): Bucket[] {
  return positive.indexes.map((index, i) => ({
    lower: customValues[index - 1] ?? -Infinity,
    upper: customValues[index] ?? Infinity,
    lowerIncluded: index === 0,
    upperIncluded: true,
    count: positive.counts[i],
  }));
}

function positiveBuckets({ indexes, counts }: BucketCounts, schema: number, zeroThreshold: number): Bucket[] {
  return indexes.map((index, i) => {
    const upper = exponentialBound(index, schema);
    const lower = Math.max(exponentialBound(index - 1, schema), Math.min(zeroThreshold, upper));
    return { lower, upper, lowerIncluded: false, upperIncluded: true, count: counts[i] };
  });
}

function mirror({ lower, upper, count }: Bucket): Bucket {
  return { lower: -upper, upper: -lower, lowerIncluded: true, upperIncluded: false, count };
}

export function zeroBucketOf({ zeroThreshold, zeroCount: count }: NativeHistogram): Bucket {
  return { lower: -zeroThreshold, upper: zeroThreshold, lowerIncluded: true, upperIncluded: true, count };
}

/** Every stored bucket in ascending order, with the zero bucket when it is populated. */
export function histogramBuckets(histogram: NativeHistogram): Bucket[] {
  if (hasCustomBuckets(histogram)) return customBuckets(histogram);
  const { schema, zeroThreshold, zeroCount } = histogram;
  const buckets = positiveBuckets(histogram.negative, schema, zeroThreshold).map(mirror).reverse();
  if (zeroCount !== 0) buckets.push(zeroBucketOf(histogram));
  return buckets.concat(positiveBuckets(histogram.positive, schema, zeroThreshold));
}

/** The buckets that Prometheus reports and estimates from: its zero bucket counts only when the count is positive. */
export function countedBuckets(histogram: NativeHistogram): Bucket[] {
  const counts = histogram.zeroCount >= 0;
  return histogramBuckets(counts ? histogram : { ...histogram, zeroCount: 0 });
}
