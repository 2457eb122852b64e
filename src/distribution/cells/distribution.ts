import type { Diagnostic } from '../../model/diagnostic';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { MISSING_INF, NAN_OBSERVATIONS } from './diagnostics';

export type HistogramKind = 'classic' | 'custom' | 'exponential' | 'vmrange';

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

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
