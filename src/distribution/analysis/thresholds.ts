import { hasFixedBounds, type Distribution } from '../cells/distribution';
import { edgesOf } from '../scales/footprint';
import type { ValueAxis } from '../scales/value-axis';
import { estimateQuantile } from './estimates';

/** A place to start from: the first bound, or round number, that 99% of the observations are under. */
export function usualThreshold(distribution: Distribution | undefined): number | undefined {
  const bucket = distribution && estimateQuantile(distribution, 0.99)?.bucket;
  const edge = bucket && [bucket.upper, bucket.lower].find(Number.isFinite);
  if (!distribution || !edge || hasFixedBounds(distribution)) return edge;
  const [digits, exponent] = edge.toExponential().split('e');
  const rounded = Number(`${Math.ceil(Number(digits) * 10) / 10}e${exponent}`);
  return Number.isFinite(rounded) ? rounded : edge;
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
