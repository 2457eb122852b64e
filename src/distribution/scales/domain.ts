import { hasFixedBounds, type Distribution, type Interval } from '../cells/distribution';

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

export function edgesOf(buckets: readonly Interval[]): Float64Array {
  return new Float64Array(new Set(buckets.flatMap(({ lower, upper }) => [lower, upper]))).sort();
}
