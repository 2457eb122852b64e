import type { Unit } from '../../model/units';
import { bucketAt, extremes, hasFixedBounds, type Distribution, type Interval } from '../cells/distribution';
import { betterBounds } from './better-bounds';
import { estimateQuantile } from './estimates';

/** The schema that client libraries pick for the usual bucket factor of 1.1. */
const USUAL_SCHEMA = 3;

export interface NativeOutlook {
  readonly schema: number;
  /** The worst relative error of any quantile. */
  readonly error: number;
  /** The most buckets that these observations could populate; unknown when they reach an open end or zero. */
  readonly buckets: number | undefined;
}

export interface LayoutAdvice {
  /** The share of observations in the `+Inf` bucket. */
  readonly overflow: number;
  /** The worst relative error of the p99 estimate; infinite when its bucket is open-ended or touches zero. */
  readonly p99Error: number;
  readonly p99Bucket: Interval;
  /** The rest are only for layouts with chosen bounds. */
  readonly unused?: readonly Interval[];
  readonly better?: { readonly bounds: readonly number[]; readonly p99Error: number };
  readonly native?: NativeOutlook;
}

/** How far `estimate` can be from a true value in the bucket, relative to that value. */
function worstError({ lower, upper }: Interval, estimate: number): number {
  if (lower === upper) return 0;
  if (!(lower * upper > 0 && Number.isFinite(lower * upper))) return Infinity;
  return Math.max(Math.abs((estimate - lower) / lower), Math.abs((upper - estimate) / upper));
}

/** The true value may be in any of the new buckets that divide the old one, and its estimate at the far end of it. */
function errorWithBounds(bounds: readonly number[], { lower, upper }: Interval): number {
  const edges = [lower, ...bounds.filter((bound) => bound > lower && bound < upper), upper];
  const pieces = edges.slice(1).map((edge, i) => ({ lower: edges[i], upper: edge }));
  return Math.max(
    ...pieces.flatMap((piece) => [worstError(piece, piece.lower), worstError(piece, piece.upper)]),
  );
}

function nativeOutlook(least: number, most: number): NativeOutlook {
  const perDoubling = 2 ** USUAL_SCHEMA;
  const buckets = Math.ceil(Math.log2(most) * perDoubling) - Math.floor(Math.log2(least) * perDoubling);
  return {
    schema: USUAL_SCHEMA,
    error: 2 ** (1 / perDoubling) - 1,
    buckets: Number.isFinite(buckets) ? buckets : undefined,
  };
}

/** How well a layout serves these observations. Nothing when they give no p99. */
export function adviseOn(distribution: Distribution, unit: Unit): LayoutAdvice | undefined {
  const p99 = estimateQuantile(distribution, 0.99);
  const ends = extremes(distribution);
  if (!p99 || !ends) return undefined;
  const { counts, upper, total } = distribution;
  const general = {
    overflow: upper.at(-1) === Infinity ? counts[counts.length - 1] / total : 0,
    p99Error: worstError(p99.bucket, p99.value),
    p99Bucket: p99.bucket,
  };
  if (!hasFixedBounds(distribution)) return general;
  const bounds = betterBounds(distribution, unit);
  const adds = bounds.some((bound) => !upper.includes(bound));
  return {
    ...general,
    // An empty +Inf bucket is as it should be.
    unused: [...counts.keys()]
      .filter((i) => counts[i] === 0 && upper[i] < Infinity)
      .map((i) => bucketAt(distribution, i)),
    better: adds ? { bounds, p99Error: errorWithBounds(bounds, p99.bucket) } : undefined,
    native: nativeOutlook(ends.lowest.lower, ends.highest.upper),
  };
}
