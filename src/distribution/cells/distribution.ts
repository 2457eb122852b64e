import type { Diagnostic } from '../../model/diagnostic';
import type { NativeHistogram } from '../../model/histogram/histogram';
import type { Interval } from '../../model/histogram/interpolation';
import { MISSING_INF, MIXED_LAYOUTS, NAN_OBSERVATIONS } from './diagnostics';

export type HistogramKind = 'classic' | 'custom' | 'exponential' | 'vmrange';

export type { Interval };

/**
 * A histogram of any kind as buckets that ascend and do not overlap. No count is negative or cumulative.
 * Distributions with one layout should share their `lower` and `upper` arrays, which makes work on them quick.
 */
export interface Distribution {
  readonly kind: HistogramKind;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly counts: Float64Array;
  /** The sum of `counts`. */
  readonly total: number;
  /** What is wrong or lossy in it. */
  readonly diagnostics: readonly Diagnostic[];
  /** What `histogram_quantile` would be given, kept so that our estimates are its estimates. */
  readonly cumulative?: Float64Array;
  readonly native?: NativeHistogram;
  /** Where adding up had to join buckets: the sum of each layout apart, which says more than the joined buckets do. */
  readonly layouts?: readonly Distribution[];
}

export const NO_DIAGNOSTICS: readonly Diagnostic[] = [];

export function withDiagnostics(
  distribution: Distribution,
  diagnostics: readonly Diagnostic[],
): Distribution {
  if (diagnostics.every((diagnostic) => distribution.diagnostics.includes(diagnostic))) return distribution;
  return { ...distribution, diagnostics: [...new Set([...distribution.diagnostics, ...diagnostics])] };
}

/** Whether someone chose the bounds, so that the empty buckets are known too. */
export function hasFixedBounds({ kind }: Pick<Distribution, 'kind'>): boolean {
  return kind === 'classic' || kind === 'custom';
}

export function layoutsOf(distribution: Distribution): readonly Distribution[] {
  return distribution.layouts ?? [distribution];
}

/** Whether there may be observations that are in no bucket, so that `total` is only the least that there are. */
export function isUndercounted({ diagnostics }: Distribution): boolean {
  return diagnostics.includes(MISSING_INF) || diagnostics.includes(NAN_OBSERVATIONS);
}

/** Whether it is clear of zero and of both infinities. The largest float ends the bucket below an overflow. */
export function isOrdinary({ lower, upper }: Interval): boolean {
  const [near, far] = lower > 0 ? [lower, upper] : [-upper, -lower];
  return near > Number.MIN_VALUE && far < Number.MAX_VALUE;
}

export function bucketAt({ lower, upper }: Distribution, index: number): Interval {
  return { lower: lower[index], upper: upper[index] };
}

export function sumOf(counts: Float64Array, end = counts.length): number {
  let sum = 0;
  for (let i = 0; i < end; i++) sum += counts[i];
  return sum;
}

export function sameEdges(a: Float64Array, b: Float64Array): boolean {
  return a === b || (a.length === b.length && a.every((edge, i) => edge === b[i]));
}

export interface Bucket extends Interval {
  readonly count: number;
}

export function bucketsOf({ lower, upper, counts }: Distribution): Bucket[] {
  return Array.from(counts, (count, i) => ({ lower: lower[i], upper: upper[i], count }));
}

export function populatedBuckets(distribution: Distribution): Bucket[] {
  return bucketsOf(distribution).filter(({ count }) => count > 0);
}

export function edgesOf(buckets: readonly Interval[]): Float64Array {
  return new Float64Array(new Set(buckets.flatMap(({ lower, upper }) => [lower, upper]))).sort();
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
  const edges = edgesOf(all);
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
