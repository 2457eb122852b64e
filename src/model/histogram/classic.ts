import type { RankedBucket } from './interpolation';

/** A classic histogram at one time: ascending, distinct upper bounds, and the cumulative count at each. */
export interface ClassicBuckets {
  readonly bounds: readonly number[];
  readonly counts: readonly number[];
}

/** From `le` values and counts in any order. Counts at one bound (`1` and `1.0`) are added. */
export function classicBuckets(buckets: Iterable<readonly [bound: number, count: number]>): ClassicBuckets {
  const bounds: number[] = [];
  const counts: number[] = [];
  for (const [bound, count] of [...buckets].sort((a, b) => a[0] - b[0] || 0)) {
    if (bound === bounds.at(-1)) counts[counts.length - 1] += count;
    else {
      bounds.push(bound);
      counts.push(count);
    }
  }
  return { bounds, counts };
}

/** The first bucket starts at 0, if its upper bound is above that. */
export function classicBucketAt({ bounds, counts }: ClassicBuckets, index: number): RankedBucket {
  const upper = bounds[index];
  const lower = index > 0 ? bounds[index - 1] : upper > 0 ? 0 : -Infinity;
  const below = index > 0 ? counts[index - 1] : 0;
  return { lower, upper, count: counts[index] - below, below };
}

/** Where cumulative counts fell and had to be raised. */
export interface MonotonicRepair {
  readonly lowestBound: number;
  readonly highestBound: number;
  readonly largestDrop: number;
}

/** A smaller relative step between neighbours is taken for a rounding error. */
export const ROUNDING_TOLERANCE = 1e-12;

/** Counts that never fall. Rounding errors are levelled silently; real drops are reported. */
export function monotonicCounts({ bounds, counts }: ClassicBuckets): {
  counts: readonly number[];
  repair: MonotonicRepair | undefined;
} {
  let levelled: number[] | undefined;
  let repair: MonotonicRepair | undefined;
  let level = counts[0];
  for (let i = 1; i < counts.length; i++) {
    const drop = level - counts[i];
    const size = Math.min(Math.abs(level) + Math.abs(counts[i]), Number.MAX_VALUE);
    const rounding = Math.abs(drop) < ROUNDING_TOLERANCE * size;
    if (drop !== 0 && (rounding || drop > 0)) (levelled ??= counts.slice())[i] = level;
    else level = counts[i];
    if (rounding || !(drop > 0)) continue;
    repair = {
      lowestBound: repair?.lowestBound ?? bounds[i],
      highestBound: bounds[i],
      largestDrop: Math.max(repair?.largestDrop ?? 0, drop),
    };
  }
  return { counts: levelled ?? counts, repair };
}
