import { hasFixedBounds, type Distribution } from '../cells/distribution';
import { edgesOf } from '../scales/footprint';
import type { ValueAxis } from '../scales/value-axis';
import { estimateQuantile } from './estimates';
import { quantileAcross } from './quantile-bounds';

function roundedUp(edge: number): number {
  const [digits, exponent] = edge.toExponential().split('e');
  const rounded = Number(`${Math.ceil(Number(digits) * 10) / 10}e${exponent}`);
  return Number.isFinite(rounded) ? rounded : edge;
}

export interface Suggestion {
  readonly value: number;
  /** When too much is above the highest bound for any threshold to meet the objective, it is that bound. */
  readonly meetsObjective: boolean;
}

/** A place to start from: the first bound, or round number, that meets the objective. */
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
export function thresholdStops({ footprint }: ValueAxis): number[] {
  return [...edgesOf(footprint.buckets)].filter(Number.isFinite);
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
  if (!Number.isFinite(value) || (axis.footprint.fixedBounds && distance(nearest) <= reach)) return nearest;
  const rounded = [2, 3, 4, 6].map((digits) => Number(value.toPrecision(digits)));
  return rounded.find((round) => Math.abs(axis.position(round) - axis.position(value)) <= reach / 2) ?? value;
}
