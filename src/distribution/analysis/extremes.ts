import { MISSING_INF } from '../cells/diagnostics';
import { layoutsOf, type Distribution, type Interval } from '../cells/distribution';
import { populatedTiles } from '../cells/tiles';

/** What is known of the smallest and the largest observation. */
export function extremes(distribution: Distribution): { lowest: Interval; highest: Interval } | undefined {
  const tiles = layoutsOf(distribution).flatMap(populatedTiles);
  if (tiles.length === 0) return undefined;
  const extreme = (pick: (a: number, b: number) => number) =>
    tiles.reduce<Interval>(
      (a, b) => ({ lower: pick(a.lower, b.lower), upper: pick(a.upper, b.upper) }),
      tiles[0],
    );
  const highest = extreme(Math.max);
  return {
    lowest: extreme(Math.min),
    highest: distribution.diagnostics.includes(MISSING_INF) ? { ...highest, upper: Infinity } : highest,
  };
}
