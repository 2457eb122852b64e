import { countUpTo } from '../../model/collections';
import { ROUNDING_TOLERANCE, type ClassicBuckets } from '../../model/histogram/classic';
import { classicFraction, nativeFraction } from '../../model/histogram/fraction';
import { spreadIn, valueAtShare } from '../../model/histogram/interpolation';
import { classicQuantile, nativeQuantile } from '../../model/histogram/quantile';
import { MISSING_INF, MIXED_LAYOUTS, NAN_OBSERVATIONS } from '../cells/diagnostics';
import {
  bucketAt,
  isOrdinary,
  layoutsOf,
  populatedBuckets,
  sumOf,
  type Distribution,
  type Interval,
} from '../cells/distribution';
import type { Column } from '../heatmap';

/** `vmrange` buckets become `le` buckets as in VictoriaMetrics, with an empty one for each hole. */
function asClassic({ lower, upper, counts, cumulative }: Distribution): ClassicBuckets {
  if (cumulative) return { bounds: Array.from(upper), counts: Array.from(cumulative) };
  const classic = { bounds: [] as number[], counts: [] as number[] };
  let reached = 0;
  const add = (bound: number) => {
    classic.bounds.push(bound);
    classic.counts.push(reached);
  };
  for (let i = 0; i < counts.length; i++) {
    if (lower[i] > (upper[i - 1] ?? -Infinity)) add(lower[i]);
    reached += counts[i];
    add(upper[i]);
  }
  if (upper.at(-1) !== Infinity) add(Infinity);
  return classic;
}

/** NaN observations are in no bucket, but PromQL counts them in the whole. */
function observations({ native, total, diagnostics }: Distribution): number {
  return native && diagnostics.includes(NAN_OBSERVATIONS) ? native.count : total;
}

export interface QuantileEstimate {
  /** What `histogram_quantile` gives; NaN when one bucket holds everything. */
  readonly value: number;
  /** The bucket that the true value lies in. */
  readonly bucket: Interval;
}

/** The first populated bucket that reaches a rank, and how many observations are below it. */
function bucketReaching({ counts }: Distribution, rank: number): { index: number; below: number } {
  let index = 0;
  let below = 0;
  for (let i = 0, reached = 0; i < counts.length && reached < rank; i++) {
    if (counts[i] === 0) continue;
    index = i;
    below = reached;
    reached += counts[i];
  }
  return { index, below };
}

/** Whether the cells are the whole story, with nothing that `histogram_quantile` would treat in its own way. */
function isPlain({ diagnostics, native, total }: Distribution): boolean {
  if (diagnostics.some((diagnostic) => diagnostic !== MIXED_LAYOUTS)) return false;
  return (
    !native || (!Number.isNaN(native.sum) && Math.abs(native.count - total) <= total * ROUNDING_TOLERANCE)
  );
}

/** Nothing when there are no observations, or no `+Inf` bucket to say how many there are. */
export function estimateQuantile(distribution: Distribution, quantile: number): QuantileEstimate | undefined {
  const { native, counts, total, diagnostics } = distribution;
  if (total === 0 || diagnostics.includes(MISSING_INF)) return undefined;
  const rank = quantile * observations(distribution);
  const noise = rank * ROUNDING_TOLERANCE;
  const { index, below } = bucketReaching(distribution, rank - noise);
  const bucket = bucketAt(distribution, index);
  const onEdge = below + counts[index] <= rank + noise;
  // A line needs this for every column, and the usual case needs only the interpolation.
  if (!onEdge && isOrdinary(bucket) && isPlain(distribution)) {
    const spread = native ? spreadIn(native, bucket) : 'linear';
    return { value: valueAtShare(bucket, (rank - below) / counts[index], spread), bucket };
  }
  const { value, method } = native
    ? nativeQuantile(quantile, native)
    : classicQuantile(quantile, asClassic(distribution));
  if (Number.isNaN(value) && method !== 'one-bucket') return undefined;
  // A rank that falls exactly between two buckets belongs to the one that the estimate is in.
  const above = onEdge && value > bucket.upper + Math.abs(value) * ROUNDING_TOLERANCE;
  return {
    value,
    bucket: above ? bucketAt(distribution, bucketReaching(distribution, rank + 2 * noise).index) : bucket,
  };
}

/** A number that the buckets fix only within bounds. The three are equal when it is exact. */
export interface Bounded {
  readonly estimate: number;
  readonly min: number;
  readonly max: number;
}

export interface ShareUnder extends Bounded {
  /** The bucket that the threshold cuts, if it cuts one and there is one layout. */
  readonly cut: Interval | undefined;
}

/** Each layout's share, weighted by its observations. */
function shareOfLayouts(layouts: readonly Distribution[], threshold: number): ShareUnder {
  let [estimate, min, max, whole] = [0, 0, 0, 0];
  for (const layout of layouts) {
    const share = shareUnder(layout, threshold);
    if (!share) continue;
    estimate += share.estimate * layout.total;
    min += share.min * layout.total;
    max += share.max * layout.total;
    whole += layout.total;
  }
  return { estimate: estimate / whole, min: min / whole, max: max / whole, cut: undefined };
}

/** The share of observations at or under a threshold. The estimate is `histogram_fraction`'s. */
export function shareUnder(distribution: Distribution, threshold: number): ShareUnder | undefined {
  const { native, layouts, lower, upper, counts, total, diagnostics } = distribution;
  if (total === 0 || diagnostics.includes(MISSING_INF)) return undefined;
  if (layouts) return shareOfLayouts(layouts, threshold);
  const { value } = native
    ? nativeFraction(-Infinity, threshold, native)
    : classicFraction(-Infinity, threshold, asClassic(distribution));
  if (Number.isNaN(value)) return undefined;
  const whole = countUpTo(upper, threshold);
  const cut = lower[whole] < threshold ? bucketAt(distribution, whole) : undefined;
  const [min, max] = [whole, cut ? whole + 1 : whole].map(
    (end) => sumOf(counts, end) / observations(distribution),
  );
  return { estimate: Math.min(Math.max(value, min), max), min, max, cut };
}

/**
 * Where a quantile of several layouts lies: between what it would be if every observation were at the bottom of its
 * own bucket, and at the top. That can be far narrower than the bucket of their sum.
 */
export function quantileAcross(layouts: readonly Distribution[], quantile: number): Interval {
  const buckets = layouts.flatMap(populatedBuckets);
  const rank = quantile * buckets.reduce((sum, { count }) => sum + count, 0) * (1 - ROUNDING_TOLERANCE);
  const at = (end: keyof Interval) => {
    let reached = 0;
    const sorted = buckets.toSorted((a, b) => a[end] - b[end]);
    return sorted.find(({ count }) => (reached += count) >= rank)?.[end] ?? NaN;
  };
  return { lower: at('lower'), upper: at('upper') };
}

/** What is known of the smallest and the largest observation. */
export function extremes(distribution: Distribution): { lowest: Interval; highest: Interval } | undefined {
  const buckets = layoutsOf(distribution).flatMap(populatedBuckets);
  if (buckets.length === 0) return undefined;
  const extreme = (pick: (a: number, b: number) => number) =>
    buckets.reduce<Interval>(
      (a, b) => ({ lower: pick(a.lower, b.lower), upper: pick(a.upper, b.upper) }),
      buckets[0],
    );
  const highest = extreme(Math.max);
  return {
    lowest: extreme(Math.min),
    highest: distribution.diagnostics.includes(MISSING_INF) ? { ...highest, upper: Infinity } : highest,
  };
}

type Estimates = readonly (QuantileEstimate | undefined)[];

const known = new WeakMap<readonly Column[], Map<number, Estimates>>();

/** Each column's estimate. They are kept, since another axis, size or theme draws the same ones again. */
export function quantileByColumn(columns: readonly Column[], quantile: number): Estimates {
  const byQuantile = known.get(columns) ?? new Map<number, Estimates>();
  const estimates =
    byQuantile.get(quantile) ?? columns.map(({ distribution }) => estimateQuantile(distribution, quantile));
  known.set(columns, byQuantile.set(quantile, estimates));
  return estimates;
}
