import { edgesOf, hasFixedBounds, type Distribution } from '../cells/distribution';
import type { ValueAxis } from '../scales/value-axis';
import { estimateQuantile, quantileAcross, type Bounded } from './estimates';

export interface ErrorBudget {
  /** How many times faster than the SLO allows observations go over the threshold. */
  readonly burnRate: Bounded;
  /** The share of the allowed misses that is unspent; negative once it is overspent. */
  readonly left: Bounded;
  /** It rests on the bounds and not on the estimate, so it is `unknown` when they lie either side of the SLO. */
  readonly verdict: 'met' | 'overspent' | 'unknown';
}

/** `objective` is the SLO: the share that should be under the threshold, below 1. */
export function errorBudget({ estimate, min, max }: Bounded, objective: number): ErrorBudget {
  // Rounding is removed, so that a share that just meets the SLO leaves exactly nothing.
  const burn = (share: number) => Number(((1 - share) / (1 - objective)).toPrecision(12));
  const burnRate = { estimate: burn(estimate), min: burn(max), max: burn(min) };
  return {
    burnRate,
    left: { estimate: 1 - burnRate.estimate, min: 1 - burnRate.max, max: 1 - burnRate.min },
    verdict: burnRate.max <= 1 ? 'met' : burnRate.min > 1 ? 'overspent' : 'unknown',
  };
}

function roundedUp(edge: number): number {
  const [digits, exponent] = edge.toExponential().split('e');
  const rounded = Number(`${Math.ceil(Number(digits) * 10) / 10}e${exponent}`);
  return Number.isFinite(rounded) ? rounded : edge;
}

export interface Suggestion {
  readonly value: number;
  /** When too much is above the highest bound for any threshold to meet the SLO, it is that bound. */
  readonly meetsObjective: boolean;
}

/** A place to start from: the first bound, or round number, that meets the SLO. */
export function suggestThreshold(distribution: Distribution, objective: number): Suggestion | undefined {
  const { layouts } = distribution;
  const estimate = estimateQuantile(distribution, objective);
  const bucket = estimate && layouts ? quantileAcross(layouts, objective) : estimate?.bucket;
  const edge = bucket && [bucket.upper, bucket.lower].find(Number.isFinite);
  if (!bucket || edge === undefined) return undefined;
  const meetsObjective = edge === bucket.upper;
  return { value: meetsObjective && !hasFixedBounds(distribution) ? roundedUp(edge) : edge, meetsObjective };
}

/** The bucket edges on an axis, ascending. A threshold on one has an exact share. */
export function thresholdStops({ domain }: ValueAxis): number[] {
  return [...edgesOf(domain.buckets)].filter(Number.isFinite);
}

/** The threshold that a drag means: a chosen bound if one is within `reach` on the axis, else a round number. */
export function thresholdAt(axis: ValueAxis, position: number, reach: number): number {
  const stops = thresholdStops(axis);
  const distance = (value: number) => Math.abs(axis.position(value) - position);
  const nearest = stops.reduce(
    (best, stop) => (distance(stop) < distance(best) ? stop : best),
    stops[0] ?? 0,
  );
  const value = axis.valueAt(position);
  if (!Number.isFinite(value) || (axis.domain.fixedBounds && distance(nearest) <= reach)) return nearest;
  const rounded = [2, 3, 4, 6].map((digits) => Number(value.toPrecision(digits)));
  return rounded.find((round) => Math.abs(axis.position(round) - axis.position(value)) <= reach / 2) ?? value;
}
