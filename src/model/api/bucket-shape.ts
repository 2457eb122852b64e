import { countBelow, countUpTo } from '../collections';
import { exponentialBound } from '../histogram/buckets';
import { MAX_SCHEMA, MIN_SCHEMA } from '../histogram/histogram';

/** Where a shape's buckets lie among custom bounds. */
export interface CustomFit {
  readonly customValues: readonly number[];
  readonly indexes: readonly number[];
}

interface Layout {
  bounds: number[];
  /** The lower bound of each bucket seen so far, by its upper. No later bound may split one. */
  readonly buckets: Map<number, number>;
  readonly shapes: BucketShape[];
}

function splits(bounds: readonly number[], lower: number, upper: number): boolean {
  return countBelow(bounds, upper) > countUpTo(bounds, lower);
}

function addShape(layout: Layout, shape: BucketShape): boolean {
  const { lowers, uppers } = shape;
  if (uppers.some((upper, i) => layout.buckets.get(upper) !== lowers[i])) {
    const bounds = [...new Set([...layout.bounds, ...lowers, ...uppers])]
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    const buckets = [...layout.buckets, ...uppers.map((upper, i) => [upper, lowers[i]])];
    const splitsOne = buckets.some(([upper, lower]) => splits(bounds, lower, upper));
    if (splitsOne && layout.shapes.length > 0) return false;
    layout.bounds = bounds;
    for (const [upper, lower] of buckets) layout.buckets.set(upper, lower);
  }
  layout.shapes.push(shape);
  return true;
}

/**
 * The API leaves out empty buckets, so each sample shows only some of its bounds. Shapes that do not contradict each
 * other get one list of bounds, without which they could not be added or subtracted.
 */
export function fitCustomLayouts(shapes: Iterable<BucketShape>): Map<BucketShape, CustomFit> {
  const layouts: Layout[] = [];
  for (const shape of shapes) {
    if (layouts.some((layout) => addShape(layout, shape))) continue;
    const layout: Layout = { bounds: [], buckets: new Map(), shapes: [] };
    addShape(layout, shape);
    layouts.push(layout);
  }
  const fits = new Map<BucketShape, CustomFit>();
  for (const { bounds, shapes: members } of layouts) {
    for (const shape of members) {
      fits.set(shape, { customValues: bounds, indexes: shape.uppers.map((end) => countBelow(bounds, end)) });
    }
  }
  return fits;
}

/** The API's codes for which ends of a bucket are included. */
const UPPER_INCLUDED = 0;
const LOWER_INCLUDED = 1;
const BOTH_INCLUDED = 3;

/** The populated buckets of a histogram in ascending order, without their counts: all that the API tells of its layout. */
export interface BucketShape {
  readonly boundaryRules: readonly number[];
  readonly lowers: readonly number[];
  readonly uppers: readonly number[];
}

/** A shape as exponential buckets: first the negative ones, then perhaps the zero bucket, then the positive ones. */
export interface ExponentialFit {
  readonly schema: number;
  readonly zeroThreshold: number;
  readonly hasZeroBucket: boolean;
  readonly negative: readonly number[];
  readonly positive: readonly number[];
  /** How many buckets are whole. One that the zero bucket cuts into fits coarser schemas too. */
  readonly whole: number;
}

/** Servers take bounds from a table that differs from `2 ** x` in the last digit or two. */
function sameBound(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= Math.min(a, b) * 1e-14;
}

/** Never -0, which would make equal layouts differ. */
function nearestInteger(value: number): number {
  return Math.round(value) + 0;
}

function indexEndingAt(bound: number, schema: number): number | undefined {
  const index = bound === Infinity ? 1024 * 2 ** schema + 1 : nearestInteger(Math.log2(bound) * 2 ** schema);
  return bound > 0 && sameBound(exponentialBound(index, schema), bound) ? index : undefined;
}

export function fitSchema(
  { boundaryRules, lowers, uppers }: BucketShape,
  schema: number,
): ExponentialFit | undefined {
  const zeroAt = boundaryRules.indexOf(BOTH_INCLUDED);
  if (zeroAt >= 0 && (lowers[zeroAt] !== -uppers[zeroAt] || uppers[zeroAt] === Infinity)) return undefined;
  const inner = boundaryRules.map((rule, i) => (rule === LOWER_INCLUDED ? -uppers[i] : lowers[i]));
  const innermost = zeroAt >= 0 ? uppers[zeroAt] : inner.reduce((a, b) => Math.min(a, b), Infinity);
  const negative: number[] = [];
  const positive: number[] = [];
  let cut = 0;
  for (let i = 0; i < boundaryRules.length; i++) {
    if (i === zeroAt) continue;
    const isNegative = boundaryRules[i] === LOWER_INCLUDED;
    const index = indexEndingAt(isNegative ? -lowers[i] : uppers[i], schema);
    if (index === undefined || (!isNegative && boundaryRules[i] !== UPPER_INCLUDED)) return undefined;
    const start = exponentialBound(index - 1, schema);
    if (!sameBound(start, inner[i])) {
      if (inner[i] !== innermost || inner[i] < start) return undefined;
      cut++;
    }
    (isNegative ? negative : positive).push(index);
  }
  return {
    schema,
    zeroThreshold: zeroAt >= 0 || cut > 0 ? innermost : 0,
    hasZeroBucket: zeroAt >= 0,
    negative: negative.reverse(),
    positive,
    whole: negative.length + positive.length - cut,
  };
}

/** The finest schema that has these buckets, if any has. */
export function fitExponential(shape: BucketShape): ExponentialFit | undefined {
  // The outermost bucket's width rules out the finer schemas without trying them.
  const octaves = Math.abs(Math.log2((shape.uppers.at(-1) ?? NaN) / (shape.lowers.at(-1) ?? NaN)));
  const finest = octaves > 0 && octaves < Infinity ? nearestInteger(-Math.log2(octaves)) : MAX_SCHEMA;
  for (let schema = Math.min(finest, MAX_SCHEMA); schema >= MIN_SCHEMA; schema--) {
    const fit = fitSchema(shape, schema);
    if (fit) return fit;
  }
  return undefined;
}

/** Custom buckets include their upper bound, and only one that starts at -Inf includes its lower. */
export function fitsCustom({ boundaryRules, lowers }: BucketShape): boolean {
  return boundaryRules.every(
    (rule, i) => rule === (lowers[i] === -Infinity ? BOTH_INCLUDED : UPPER_INCLUDED),
  );
}
