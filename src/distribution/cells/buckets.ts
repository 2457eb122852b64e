import { MIXED_LAYOUTS } from './diagnostics';
import { NO_DIAGNOSTICS, sumOf, type Distribution, type HistogramKind, type Interval } from './distribution';

export interface Bucket extends Interval {
  readonly count: number;
}

export function bucketsOf({ lower, upper, counts }: Distribution): Bucket[] {
  return Array.from(counts, (count, i) => ({ lower: lower[i], upper: upper[i], count }));
}

export function populatedBuckets(distribution: Distribution): Bucket[] {
  return bucketsOf(distribution).filter(({ count }) => count > 0);
}

/** Populated buckets that overlap become one, since nothing says how their counts divide. */
function joinOverlaps(populated: readonly Bucket[]): { joined: Bucket[]; coarsened: boolean } {
  const joined: Bucket[] = [];
  let coarsened = false;
  for (const bucket of populated.toSorted((a, b) => a.lower - b.lower || a.upper - b.upper)) {
    const last = joined.at(-1);
    const same = last?.lower === bucket.lower && last.upper === bucket.upper;
    if (!last || (!same && bucket.lower >= last.upper)) {
      joined.push(bucket);
      continue;
    }
    coarsened ||= !same;
    const upper = Math.max(last.upper, bucket.upper);
    joined[joined.length - 1] = { lower: last.lower, upper, count: last.count + bucket.count };
  }
  return { joined, coarsened };
}

/** Adds an empty bucket between each two neighbouring edges that no populated bucket covers. */
function fillGaps(populated: readonly Bucket[], all: readonly Bucket[]): Bucket[] {
  const edges = new Float64Array(new Set(all.flatMap(({ lower, upper }) => [lower, upper]))).sort();
  const filled: Bucket[] = [];
  let next = 0;
  for (let i = 0; i < edges.length - 1; i++) {
    while (populated[next]?.lower === edges[i]) filled.push(populated[next++]);
    if ((filled.at(-1)?.upper ?? -Infinity) <= edges[i])
      filled.push({ lower: edges[i], upper: edges[i + 1], count: 0 });
  }
  return filled.concat(populated.slice(next));
}

/** The finest distribution in which buckets of any layouts add up exactly. */
export function fromBuckets(kind: HistogramKind, buckets: readonly Bucket[]): Distribution {
  const { joined, coarsened } = joinOverlaps(buckets.filter(({ count }) => count > 0));
  const sparse = kind === 'vmrange' || kind === 'exponential';
  const kept = sparse && joined.length > 0 ? joined : fillGaps(joined, buckets);
  const counts = new Float64Array(kept.map(({ count }) => count));
  return {
    kind,
    lower: new Float64Array(kept.map(({ lower }) => lower)),
    upper: new Float64Array(kept.map(({ upper }) => upper)),
    counts,
    total: sumOf(counts),
    diagnostics: coarsened ? [MIXED_LAYOUTS] : NO_DIAGNOSTICS,
  };
}
