import { edgesOf, hasFixedBounds, isOrdinary, type Distribution, type Interval } from '../cells/distribution';

interface LayoutUse {
  readonly distribution: Distribution;
  first: number;
  last: number;
}

/** For each layout, the first and last of its buckets that any distribution populates. */
function layoutUses(distributions: Iterable<Distribution>): LayoutUse[] {
  const uses = new Map<Float64Array, LayoutUse>();
  for (const distribution of distributions) {
    const { counts, upper } = distribution;
    const use = uses.get(upper) ?? { distribution, first: counts.length, last: -1 };
    uses.set(upper, use);
    for (let i = 0; i < use.first; i++) if (counts[i] > 0) use.first = i;
    for (let i = counts.length - 1; i > use.last; i--) if (counts[i] > 0) use.last = i;
  }
  return [...uses.values()];
}

/** A lone populated bucket says more among its empty neighbours. */
const MIN_ROWS = 6;

/** The buckets that an axis must have room for. */
export interface AxisDomain {
  /** Distinct, in no order. Those of different layouts may overlap. */
  readonly buckets: readonly Interval[];
  /** Whether every layout has chosen bounds. */
  readonly fixedBounds: boolean;
}

/**
 * The populated stretch of each layout, with empty buckets on either side where the layout has them, which shows
 * that they are empty. With nothing populated, every bucket. `zoom` keeps those that reach into it.
 */
export function domainOf(distributions: Iterable<Distribution>, zoom?: Interval): AxisDomain {
  const uses = layoutUses(distributions);
  const populated = uses.filter(({ last }) => last >= 0);
  const lowersByUpper = new Map<number, number[]>();
  for (const { distribution, first, last } of populated.length > 0 ? populated : uses) {
    const { lower, upper } = distribution;
    const spare = Math.max(Math.ceil((MIN_ROWS - (last - first + 1)) / 2), 1);
    const margin = last < 0 ? Infinity : hasFixedBounds(distribution) ? spare : 0;
    for (let i = Math.max(first - margin, 0); i <= Math.min(last + margin, upper.length - 1); i++) {
      const lowers = lowersByUpper.get(upper[i]);
      if (!lowers) lowersByUpper.set(upper[i], [lower[i]]);
      else if (!lowers.includes(lower[i])) lowers.push(lower[i]);
    }
  }
  const all = [...lowersByUpper].flatMap(([upper, lowers]) => lowers.map((lower) => ({ lower, upper })));
  const zoomed = zoom ? all.filter(({ lower, upper }) => upper > zoom.lower && lower < zoom.upper) : [];
  return {
    buckets: zoomed.length > 0 ? zoomed : all,
    fixedBounds: uses.every(({ distribution }) => hasFixedBounds(distribution)),
  };
}

export const AXIS_KINDS = ['log', 'linear', 'symlog', 'rows'] as const;

export type AxisKind = (typeof AXIS_KINDS)[number];

/** A rising function and its inverse. */
export interface Transform {
  forward(value: number): number;
  inverse(transformed: number): number;
}

/** A stretch of an axis, within which values are placed evenly after the transform. */
export interface Segment extends Interval {
  readonly transform: Transform;
  /** Its height, relative to the others'. */
  readonly weight: number;
}

const IDENTITY: Transform = { forward: (value) => value, inverse: (transformed) => transformed };
const LOG: Transform = { forward: Math.log, inverse: Math.exp };
const MIRRORED_LOG: Transform = {
  forward: (value) => -Math.log(-value),
  inverse: (transformed) => -Math.exp(-transformed),
};

/** Linear within about `scale` of zero and logarithmic beyond. */
function symmetricLog(scale: number): Transform {
  return {
    forward: (value) => Math.asinh(value / scale),
    inverse: (transformed) => Math.sinh(transformed) * scale,
  };
}

/** Fits any one row, even an endless one, into a finite height. */
function rowTransform({ lower, upper }: Interval): Transform {
  if (Number.isFinite(lower) && Number.isFinite(upper)) return IDENTITY;
  // Estimates in a first bucket with a positive bound start from zero.
  if (upper > 0 && upper < Infinity) return { ...IDENTITY, forward: (value) => Math.max(value, 0) };
  const edge = [lower, upper].find(Number.isFinite) ?? 0;
  const scale = Math.abs(edge) > Number.MIN_VALUE ? Math.abs(edge) : 1;
  return {
    forward: (value) => Math.atan((value - edge) / scale),
    inverse: (transformed) => edge + Math.tan(transformed) * scale,
  };
}

/** A bucket that holds only zero has no height; this gives it edges that a row can lie between. */
export function widenZero(bucket: Interval): Interval {
  return bucket.lower === 0 && bucket.upper === 0
    ? { lower: -Number.MIN_VALUE, upper: Number.MIN_VALUE }
    : bucket;
}

export function isZeroBucket({ lower, upper }: Interval): boolean {
  return lower === -upper && upper < Infinity;
}

function between(edges: ArrayLike<number>): Interval[] {
  return Array.from({ length: edges.length - 1 }, (_, i) => ({ lower: edges[i], upper: edges[i + 1] }));
}

function hull(buckets: readonly Interval[]): Interval[] {
  const edges = edgesOf(buckets);
  return edges.length > 1 ? [{ lower: edges[0], upper: edges[edges.length - 1] }] : [];
}

function covers(outer: Interval, inner: Interval): boolean {
  return outer.lower <= inner.lower && inner.upper <= outer.upper;
}

/** Shares of the scale's own height: the least for a row that is off the scale, and for a break in the scale. */
const MIN_ROW_HEIGHT = 0.06;
const BREAK = 0.02;

/**
 * The scale covers what it can. Open-ended buckets, the zero bucket, and on a log scale all that touch zero, get rows
 * of their own, and the emptiness between such a row and the scale shrinks to a break.
 */
function scaledSegments(kind: AxisKind, buckets: readonly Interval[]): Segment[] {
  const ordinary = buckets.filter(isOrdinary);
  const special = buckets.filter((bucket) => !isOrdinary(bucket));
  const bodies = [
    ...hull(ordinary.filter(({ upper }) => upper < 0)),
    ...hull(ordinary.filter(({ lower }) => lower > 0)),
  ];
  const nearestZero = Math.min(...bodies.map(({ lower, upper }) => (lower > 0 ? lower : -upper)));
  const furthest = Math.max(...[...edgesOf([...bodies, ...special])].filter(Number.isFinite).map(Math.abs));
  // The ratio of the furthest edge to the linear stretch must stay finite.
  const linearWithin = Math.max(nearestZero, furthest * 1e-300);
  const continuous = kind === 'symlog' && bodies.length > 0 ? symmetricLog(linearWithin) : IDENTITY;
  const scaleFor = (stretch: Interval): Transform | undefined => {
    if (kind !== 'log') return stretch.upper - stretch.lower < Number.MAX_VALUE / 4 ? continuous : undefined;
    if (!bodies.some((body) => covers(body, stretch))) return undefined;
    return stretch.lower > 0 ? LOG : MIRRORED_LOG;
  };
  const stretches = between(edgesOf([...bodies, ...special])).map((stretch) => {
    const transform = scaleFor(stretch);
    return {
      ...stretch,
      transform,
      height: transform ? transform.forward(stretch.upper) - transform.forward(stretch.lower) : 0,
    };
  });
  const scaled = stretches.reduce((sum, { height }) => sum + height, 0);
  const whole = scaled > 1e-300 ? scaled : 1;
  const row = whole * Math.max(1 / Math.max(ordinary.length, 1), MIN_ROW_HEIGHT);
  return stretches.map(({ transform, height, ...stretch }) => {
    const inZeroBucket = special.some((bucket) => isZeroBucket(bucket) && covers(bucket, stretch));
    if (transform) return { ...stretch, transform, weight: inZeroBucket ? Math.max(height, row) : height };
    const weight = special.some((bucket) => covers(bucket, stretch)) ? row : whole * BREAK;
    return { ...stretch, transform: rowTransform(stretch), weight };
  });
}

/** The stretches of an axis for these buckets, from the bottom up; at least one. */
export function segmentsFor(kind: AxisKind, buckets: readonly Interval[]): Segment[] {
  const widened = buckets.map(widenZero);
  // A neighbour that ends at zero must not reach into the row of the bucket that holds only zero.
  const zero = widened.find(({ upper }) => upper === Number.MIN_VALUE);
  const apart = zero
    ? widened.map(({ lower, upper }) => ({ lower: lower || zero.upper, upper: upper || zero.lower }))
    : widened;
  const segments =
    kind === 'rows'
      ? between(edgesOf(apart)).map((row) => ({ ...row, transform: rowTransform(row), weight: 1 }))
      : scaledSegments(kind, apart);
  if (segments.length > 0) return segments;
  const centre = buckets[0]?.lower ?? 0;
  const reach = Math.abs(centre) / 100 || 1;
  return [{ lower: centre - reach, upper: centre + reach, transform: IDENTITY, weight: 1 }];
}
