import type { Matcher } from '../../model/matchers';
import type { Annotation } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time';
import type { Distribution } from '../cells/distribution';
import type { SeriesOrder } from '../columns';
import type { Heatmap } from '../heatmap';
import { MOST_PANELS } from '../limits';
import type { HistogramMetric } from './catalogue';
import type { Recipe } from './recipe';

export interface ViewRequest {
  readonly metric: HistogramMetric;
  readonly filters: readonly Matcher[];
  readonly split?: string;
  readonly range: TimeRange;
  /** The steps to use where there are steps. */
  readonly grid: StepGrid;
  /** Whether the user chose the step, which asks for steps even on a file. */
  readonly stepChosen?: boolean;
  readonly window?: number;
  /** Overrides what the metadata says. */
  readonly gauge?: boolean;
  /** Asks for a column a series even where there is a time axis. */
  readonly acrossSeries?: boolean;
  readonly order: SeriesOrder;
}

/** A distribution, and how to get it in PromQL. */
export interface Summary {
  readonly distribution: Distribution | undefined;
  readonly recipe: Recipe;
  readonly time: number;
}

export interface HistogramView {
  /** A column for each series, for each scrape of a file, or for each step of a range query. */
  readonly method: 'series' | 'scrapes' | 'steps';
  readonly gauge: boolean;
  readonly split: string | undefined;
  /** One, or one for each value of the label that it is split by. None when there is no data. */
  readonly heatmaps: readonly Heatmap[];
  /** How many more values that label has. */
  readonly omitted: number;
  /** What gives a column. */
  readonly recipe: Recipe;
  /** All of it, omitted heatmaps too. Each heatmap's own total comes by the same recipe. */
  readonly whole: Summary;
  readonly annotations: readonly Annotation[];
}

/** The items with the most observations, as many as there may be panels, in the order given. */
export function busiest<Item>(
  items: readonly Item[],
  totalOf: (item: Item) => Distribution | undefined,
): Item[] {
  const size = (item: Item) => totalOf(item)?.total ?? 0;
  const kept = new Set(items.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_PANELS));
  return items.filter((item) => kept.has(item));
}
