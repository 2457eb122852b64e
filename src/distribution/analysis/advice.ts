import type { Diagnostic } from '../../model/diagnostic';
import type { Unit } from '../../model/text/units';
import { MIXED_LAYOUTS } from '../cells/diagnostics';
import { hasFixedBounds, layoutsOf, type Distribution, type Interval } from '../cells/distribution';
import { tilesOf } from '../cells/tiles';
import { betterBounds } from './better-bounds';
import { estimateQuantile } from './estimates';
import { extremes } from './extremes';

/** The schema that client libraries pick for the usual bucket factor of 1.1. */
const USUAL_SCHEMA = 3;

/** Past this share in `+Inf`, p99 is in it too. */
const MAX_OVERFLOW = 0.01;

const P99_OVERFLOWS: Diagnostic = {
  id: 'p99-in-inf-bucket',
  severity: 'warning',
  message: 'p99 lies above the highest bound, so it cannot be estimated. Add higher bounds.',
};

const SEVERAL_LAYOUTS: Diagnostic = {
  id: 'several-bucket-layouts',
  severity: 'note',
  message: 'The layouts differ. Filter to one to see better bounds for it.',
};

export interface NativeOutlook {
  readonly schema: number;
  /** The worst relative error of any quantile. */
  readonly error: number;
  /** The most buckets that these observations could populate; unknown when they reach an open end or zero. */
  readonly buckets: number | undefined;
}

export interface BetterLayout {
  readonly bounds: readonly number[];
  readonly added: readonly number[];
  readonly dropped: readonly number[];
  readonly p99Error: number;
}

export interface LayoutAdvice {
  /** Several layouts are `apart` when each one's counts are known, and `joined` when only their shared bounds are. */
  readonly mixed?: 'apart' | 'joined';
  /** The share of observations in their own layout's `+Inf` bucket; where they are joined, the most that it can be. */
  readonly overflow: number;
  /** The worst relative error of the p99 estimate; infinite when its bucket is open-ended or touches zero. */
  readonly p99Error: number;
  readonly p99Bucket: Interval;
  readonly diagnostics: readonly Diagnostic[];
  /** The rest are only for layouts with chosen bounds. */
  readonly unused?: { readonly buckets: readonly Interval[]; readonly of: number };
  readonly better?: BetterLayout;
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

function betterLayout(
  distribution: Distribution,
  bounds: readonly number[],
  p99Bucket: Interval,
): BetterLayout | undefined {
  const current = [...distribution.upper].filter(Number.isFinite);
  const added = bounds.filter((bound) => !current.includes(bound));
  const dropped = current.filter((bound) => !bounds.includes(bound));
  if (added.length === 0) return undefined;
  return { bounds, added, dropped, p99Error: errorWithBounds(bounds, p99Bucket) };
}

function mixingOf(distribution: Distribution): LayoutAdvice['mixed'] {
  if (layoutsOf(distribution).some(({ diagnostics }) => diagnostics.includes(MIXED_LAYOUTS))) return 'joined';
  return distribution.layouts && 'apart';
}

/** How well a layout serves these observations, and a threshold on them. Nothing when they give no p99. */
export function adviseOn(
  distribution: Distribution,
  unit: Unit,
  threshold?: number,
): LayoutAdvice | undefined {
  const p99 = estimateQuantile(distribution, 0.99);
  const ends = extremes(distribution);
  if (!p99 || !ends) return undefined;
  const mixed = mixingOf(distribution);
  const tiles = layoutsOf(distribution).flatMap(tilesOf);
  const overflowing = tiles.reduce((sum, { upper, count }) => (upper === Infinity ? sum + count : sum), 0);
  const overflow = overflowing / distribution.total;
  // Where layouts are joined, the overflow is only an upper bound.
  const overflows = mixed !== 'joined' && overflow > MAX_OVERFLOW;
  const general = {
    mixed,
    overflow,
    diagnostics: [...(overflows ? [P99_OVERFLOWS] : []), ...(mixed ? [SEVERAL_LAYOUTS] : [])],
    p99Error: worstError(p99.bucket, p99.value),
    p99Bucket: p99.bucket,
  };
  if (!hasFixedBounds(distribution)) return general;
  // An empty +Inf bucket is as it should be.
  const unused = tiles
    .filter(({ upper, count }) => count === 0 && upper < Infinity)
    .map(({ lower, upper }) => ({ lower, upper }));
  return {
    ...general,
    unused: mixed === 'joined' ? undefined : { buckets: unused, of: tiles.length },
    better: mixed
      ? undefined
      : betterLayout(distribution, betterBounds(distribution, unit, threshold), p99.bucket),
    native: nativeOutlook(ends.lowest.lower, ends.highest.upper),
  };
}
