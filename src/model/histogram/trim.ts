import { withoutEmptyBuckets } from './arithmetic';
import { histogramBuckets, zeroBucketOf, type Bucket } from './buckets';
import type { BucketCounts, NativeHistogram } from './histogram';
import { midpoint, narrowedAtZero, shareBelow, spreadIn, type Interval, type Spread } from './interpolation';

/** The observations that a bucket keeps, and the value that each is taken to have. */
interface Remainder {
  readonly count: number;
  readonly typical: number;
}

const NOTHING: Remainder = { count: 0, typical: 0 };

function middle({ lower, upper }: Interval, spread: Spread): number {
  if (lower === -Infinity) return upper === Infinity ? 0 : upper > 0 ? upper / 2 : upper;
  return upper === Infinity ? lower : midpoint({ lower, upper }, spread);
}

function remainder(bucket: Bucket, spread: Spread, limit: number, keepBelow: boolean): Remainder {
  const { lower, upper, count } = bucket;
  if (keepBelow ? upper <= limit : lower >= limit) return { count, typical: middle(bucket, spread) };
  if (!(lower < limit && limit < upper)) return NOTHING;
  // An unbounded bucket cannot be divided: all of it lies at its infinite end, unless it can start at 0.
  if (lower === -Infinity) {
    if (upper === Infinity) return NOTHING;
    if (upper <= 0) return keepBelow ? { count, typical: limit } : NOTHING;
    return limit < 0 ? NOTHING : remainder({ ...bucket, lower: 0 }, spread, limit, keepBelow);
  }
  if (upper === Infinity) return keepBelow ? NOTHING : { count, typical: limit };
  const below = count * shareBelow(bucket, limit, spread);
  return keepBelow
    ? { count: below, typical: middle({ lower, upper: limit }, spread) }
    : { count: count - below, typical: middle({ lower: limit, upper }, spread) };
}

/** The operators `</` and `>/`: only the observations on one side of a limit. The sum becomes an estimate. */
export function trimHistogram(
  histogram: NativeHistogram,
  limit: number,
  keepBelow: boolean,
): NativeHistogram {
  const whole = withoutEmptyBuckets(histogram);
  const { negative, positive, zeroCount } = whole;
  const buckets = histogramBuckets({ ...whole, zeroThreshold: 0, zeroCount: 0 });
  const kept = buckets.map((bucket) => remainder(bucket, spreadIn(whole, bucket), limit, keepBelow));
  const zeroBucket = narrowedAtZero(zeroBucketOf(whole), whole);
  let zero = zeroCount > 0 ? remainder(zeroBucket, 'linear', limit, keepBelow) : NOTHING;
  // A zero bucket of no width, cut exactly there, counts as above the cut.
  if (keepBelow && limit <= zeroBucket.lower) zero = NOTHING;
  const sameZero = !(zeroCount > 0) || zero.count === zeroCount;
  if (sameZero && kept.every(({ count }, i) => count === buckets[i].count)) return histogram;

  const side = ({ indexes }: BucketCounts, parts: Remainder[]) => ({
    indexes,
    counts: parts.map(({ count }) => count),
  });
  return withoutEmptyBuckets({
    ...whole,
    count: kept.reduce((total, { count }) => total + count, zero.count),
    sum: kept.reduce((total, { count, typical }) => total + count * typical, zero.count * zero.typical),
    zeroCount: sameZero ? zeroCount : zero.count,
    positive: side(positive, kept.slice(negative.counts.length)),
    negative: side(negative, kept.slice(0, negative.counts.length).reverse()),
  });
}
