import type { Matcher } from '../../model/labels/matchers';
import type { Annotation } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time/time';
import type { Distribution } from '../cells/distribution';
import type { Panels } from '../columns';
import type { Heatmap, Measure, SeriesOrder } from '../heatmap';
import type { HistogramMetric } from './catalogue';
import type { HistogramQuery } from './query';

export interface ViewOptions {
  readonly metric: HistogramMetric;
  readonly filters: readonly Matcher[];
  /** For scrapes that the user holds, their first and last time. These are read sample by sample. */
  readonly scrapes?: TimeRange;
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
  /** With a column a series: all that each has counted, rather than what it gained in the range. */
  readonly lifetime?: boolean;
  readonly order?: SeriesOrder;
  /** Whether what the counters lose, to resets and before their first samples, is worth queries of its own. */
  readonly withLosses?: boolean;
}

/** A distribution, and how to get it in PromQL. */
export interface Total {
  readonly distribution: Distribution | undefined;
  readonly query: HistogramQuery;
  readonly time: number;
}

export type ScrapeColumns = Pick<Heatmap, 'labels' | 'columns' | 'undrawn'>;

export interface HistogramView extends Panels {
  /** A column for each series, for each scrape of a file, or for each step of a range query. */
  readonly method: 'series' | 'scrapes' | 'steps';
  /** Whether the series were too many for a column each, so that a heatmap's one column is their sum. */
  readonly summed?: boolean;
  readonly gauge: boolean;
  readonly split: string | undefined;
  /** What gives a column. */
  readonly query: HistogramQuery;
  /** All of it, omitted heatmaps too. Each heatmap's own total comes by the same query. */
  readonly whole: Total;
  /** What the totals are numbers of. */
  readonly totalMeasure: Measure;
  /** With a column for each scrape: all of them, in the range or not, for each value of `split`. */
  readonly scrapes?: readonly ScrapeColumns[];
  /** Observations that series had already counted when they appeared in the range. They are in no cell or total. */
  readonly uncounted?: number;
  readonly annotations: readonly Annotation[];
}

/** The options, with what every way of loading a view starts from. */
export interface Plan extends ViewOptions {
  /** The histogram's series as they are. */
  readonly base: HistogramQuery;
  readonly gauge: boolean;
  /** What those series' own samples are numbers of. */
  readonly sampleMeasure: Measure;
}

/** "classic", "NHCB", "vmrange gauge". Which native kind it is shows only in its samples. */
export function kindOf({ form, gauge }: HistogramMetric, view: HistogramView | undefined): string {
  const custom = view?.whole.distribution?.kind === 'custom';
  const stored = custom ? 'NHCB' : form === 'le' ? 'classic' : form;
  return (view?.gauge ?? gauge) ? `${stored} gauge` : stored;
}
