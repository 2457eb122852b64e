import type { Diagnostic } from '../../model/diagnostic';
import type { Unit } from '../../model/text/units';
import { MIXED_LAYOUTS } from '../cells/diagnostics';
import {
  bucketsOf,
  hasFixedBounds,
  layoutsOf,
  type Distribution,
  type Interval,
} from '../cells/distribution';
import { SECONDS_PER_UNIT } from '../text';
import { estimateQuantile, extremes } from './estimates';

/** How much it matters that the bucket holding each quantile is narrow, beside a bucket's own share. */
const QUANTILE_WEIGHTS = [
  [0.5, 0.4],
  [0.9, 0.6],
  [0.99, 1.5],
] as const;

/** An end bucket that holds more than this share hides too much. */
const CROWDED_OVERFLOW = 0.001;
const CROWDED_FIRST = 0.25;

/** Bounds to add even where none is free to move. */
const MIN_ADDED = 3;
/** A bucket whose bounds are closer than this ratio is narrow enough. */
const NARROW = 1.25;

interface Piece extends Interval {
  readonly weight: number;
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The roundest number near the middle of a bucket, on a log scale. */
function middleOf({ lower, upper }: Interval, whole: boolean): number | undefined {
  if (!(lower > 0 && upper < Infinity && upper > lower * NARROW)) return undefined;
  const place = (value: number) => Math.log(value / lower) / Math.log(upper / lower);
  return [1, 2, 3]
    .map((digits) => rounded(Math.sqrt(lower * upper), digits))
    .find((value) => Math.abs(place(value) - 0.5) < 0.2 && (!whole || Number.isInteger(value)));
}

function weightedPieces(distribution: Distribution): Piece[] {
  const quantiles = QUANTILE_WEIGHTS.map(([quantile, weight]) => ({
    upper: estimateQuantile(distribution, quantile)?.bucket.upper,
    weight,
  }));
  return bucketsOf(distribution).flatMap(({ lower, upper, count }) => {
    const share = count / distribution.total;
    const weight = quantiles.reduce((sum, held) => sum + (held.upper === upper ? held.weight : 0), share);
    return weight > 0 ? { lower, upper, weight } : [];
  });
}

/** Nothing says how far a crowded end bucket reaches, so these are a first step. */
function outerBounds({ upper, counts, total }: Distribution, whole: boolean): number[] {
  // OpenTelemetry's layouts start at zero, and it is the bucket above that which is crowded.
  const lowest = upper[0] === 0 && upper[1] < Infinity ? 1 : 0;
  const [first, top] = [upper[lowest], upper[upper.length - 2]];
  const below =
    first > 0 && counts[lowest] > total * CROWDED_FIRST ? [0.1, 0.2, 0.5].map((f) => first * f) : [];
  const above =
    top > 0 && counts[counts.length - 1] > total * CROWDED_OVERFLOW ? [2, 5, 10].map((f) => top * f) : [];
  return [...below, ...above]
    .map((bound) => rounded(bound, 2))
    .filter((bound) => !whole || Number.isInteger(bound));
}

/**
 * Bounds that would describe these observations better. The ends of populated buckets stay, so that queries on them
 * go on working; bounds between empty buckets move to where they narrow the quantiles most. A threshold gets a bound,
 * which makes its share exact.
 */
function betterBounds(distribution: Distribution, unit: Unit, threshold?: number): number[] {
  const current = [...distribution.upper].filter(Number.isFinite);
  // Whole bounds suggest that things are being counted, unless they are times.
  const whole = !SECONDS_PER_UNIT[unit] && current.every(Number.isInteger);
  const pieces = weightedPieces(distribution);
  const bounds = new Set(pieces.flatMap(({ lower, upper }) => [lower, upper]).filter(Number.isFinite));
  // One bound above the highest populated bucket leaves room for a bad day.
  const headroom = current.find((bound) => bound > pieces[pieces.length - 1].upper);
  if (headroom !== undefined) bounds.add(headroom);
  for (const bound of outerBounds(distribution, whole)) bounds.add(bound);
  // Go's 6.399999999999999e-08 is the bound that 64 ns means.
  if (threshold !== undefined)
    bounds.add(current.find((bound) => rounded(bound, 12) === rounded(threshold, 12)) ?? threshold);
  const wanted = Math.max(current.length, bounds.size + MIN_ADDED);
  const gain = (piece: Piece) =>
    middleOf(piece, whole) === undefined ? 0 : piece.weight * Math.log(piece.upper / piece.lower);
  while (bounds.size < wanted) {
    const [widest] = pieces.sort((a, b) => gain(b) - gain(a));
    const middle = middleOf(widest, whole);
    if (middle === undefined) break;
    bounds.add(middle);
    pieces.splice(0, 1, { ...widest, upper: middle }, { ...widest, lower: middle });
  }
  return [...bounds].sort((a, b) => a - b);
}

/** The schema that client libraries pick for the usual bucket factor of 1.1. */
const DEFAULT_SCHEMA = 3;

/** Past this share in `+Inf`, p99 is in it too. */
const MAX_OVERFLOW = 0.01;

const P99_OVERFLOWS: Diagnostic = {
  id: 'p99-in-inf-bucket',
  severity: 'warning',
  message: 'Over 1% of observations are in +Inf, so p99 has no upper bound. Add higher buckets.',
};

const SEVERAL_LAYOUTS: Diagnostic = {
  id: 'several-bucket-layouts',
  severity: 'note',
  message: 'The layouts differ. Filter to one to see better bounds for it.',
};

export interface NativeEstimate {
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

export interface LayoutAssessment {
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
  readonly native?: NativeEstimate;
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

function nativeEstimate(min: number, max: number): NativeEstimate {
  const perDoubling = 2 ** DEFAULT_SCHEMA;
  const buckets = Math.ceil(Math.log2(max) * perDoubling) - Math.floor(Math.log2(min) * perDoubling);
  return {
    schema: DEFAULT_SCHEMA,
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

function mixingOf(distribution: Distribution): LayoutAssessment['mixed'] {
  if (layoutsOf(distribution).some(({ diagnostics }) => diagnostics.includes(MIXED_LAYOUTS))) return 'joined';
  return distribution.layouts && 'apart';
}

/** How well a layout serves these observations, and a threshold on them. Nothing when they give no p99. */
export function assessLayout(
  distribution: Distribution,
  unit: Unit,
  threshold?: number,
): LayoutAssessment | undefined {
  const p99 = estimateQuantile(distribution, 0.99);
  const ends = extremes(distribution);
  if (!p99 || !ends) return undefined;
  const mixed = mixingOf(distribution);
  const buckets = layoutsOf(distribution).flatMap(bucketsOf);
  const overflowing = buckets.reduce((sum, { upper, count }) => (upper === Infinity ? sum + count : sum), 0);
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
  const unused = buckets
    .filter(({ upper, count }) => count === 0 && upper < Infinity)
    .map(({ lower, upper }) => ({ lower, upper }));
  return {
    ...general,
    unused: mixed === 'joined' ? undefined : { buckets: unused, of: buckets.length },
    better: mixed
      ? undefined
      : betterLayout(distribution, betterBounds(distribution, unit, threshold), p99.bucket),
    native: nativeEstimate(ends.lowest.lower, ends.highest.upper),
  };
}
