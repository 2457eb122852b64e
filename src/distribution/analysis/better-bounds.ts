import type { Unit } from '../../model/text/units';
import type { Distribution, Interval } from '../cells/distribution';
import { SECONDS_PER_UNIT } from '../wording';
import { estimateQuantile } from './estimates';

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
  const { lower, upper, counts, total } = distribution;
  const quantiles = QUANTILE_WEIGHTS.map(([quantile, weight]) => ({
    upper: estimateQuantile(distribution, quantile)?.bucket.upper,
    weight,
  }));
  return Array.from(counts, (count, i) => ({
    lower: lower[i],
    upper: upper[i],
    weight: quantiles.reduce((sum, held) => sum + (held.upper === upper[i] ? held.weight : 0), count / total),
  })).filter(({ weight }) => weight > 0);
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
export function betterBounds(distribution: Distribution, unit: Unit, threshold?: number): number[] {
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
