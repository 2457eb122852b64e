import { countBelow, countUpTo } from '../collections';
import type { BucketShape } from './bucket-shape';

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
