import { ROUNDING_TOLERANCE } from '../../model/histogram/classic';
import type { Distribution, Interval } from '../cells/distribution';
import { populatedTiles } from '../cells/tiles';

/**
 * Where a quantile of several layouts lies: between what it would be if every observation were at the bottom of its
 * own bucket, and at the top. That can be far narrower than the bucket of their sum.
 */
export function quantileAcross(layouts: readonly Distribution[], quantile: number): Interval {
  const tiles = layouts.flatMap(populatedTiles);
  const rank = quantile * tiles.reduce((sum, { count }) => sum + count, 0) * (1 - ROUNDING_TOLERANCE);
  const at = (end: keyof Interval) => {
    let reached = 0;
    const sorted = tiles.toSorted((a, b) => a[end] - b[end]);
    return sorted.find(({ count }) => (reached += count) >= rank)?.[end] ?? NaN;
  };
  return { lower: at('lower'), upper: at('upper') };
}
