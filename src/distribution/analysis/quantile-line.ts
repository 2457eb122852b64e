import type { Column } from '../heatmap';
import { estimateQuantile, type QuantileEstimate } from './estimates';

type Estimates = readonly (QuantileEstimate | undefined)[];

const known = new WeakMap<readonly Column[], Map<number, Estimates>>();

/** Each column's estimate. They are kept, since another axis, size or theme draws the same ones again. */
export function quantileByColumn(columns: readonly Column[], quantile: number): Estimates {
  const byQuantile = known.get(columns) ?? new Map<number, Estimates>();
  const estimates =
    byQuantile.get(quantile) ?? columns.map(({ distribution }) => estimateQuantile(distribution, quantile));
  known.set(columns, byQuantile.set(quantile, estimates));
  return estimates;
}
