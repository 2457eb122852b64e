import type { Distribution } from './cells/distribution';
import type { Heatmap } from './heatmap';
import { MAX_PANELS } from './limits';

export interface Panels {
  /** One, or one for each value of the label that they are split by. None when there is no data. */
  readonly heatmaps: readonly Heatmap[];
  /** How many more values that label has. */
  readonly omitted: number;
}

/** The items with the most observations, as many as there may be panels, in the order given. */
export function busiest<Item>(
  items: readonly Item[],
  totalOf: (item: Item) => Distribution | undefined,
): Item[] {
  const size = (item: Item) => totalOf(item)?.total ?? 0;
  const kept = new Set(items.toSorted((a, b) => size(b) - size(a)).slice(0, MAX_PANELS));
  return items.filter((item) => kept.has(item));
}

export function panelsOf(all: readonly Heatmap[]): Panels {
  const heatmaps = busiest(all, ({ total }) => total);
  return { heatmaps, omitted: all.length - heatmaps.length };
}
