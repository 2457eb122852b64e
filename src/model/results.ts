import type { NativeHistogram } from './histogram/histogram';
import type { Labels } from './labels/labels';
import type { Span } from './text/span';
import type { StepGrid } from './time/time';

export type ValueType = 'scalar' | 'string' | 'vector' | 'matrix';

/** Beside a column of values: the histogram where a sample is one. The value there means nothing. */
export type HistogramColumn = readonly (NativeHistogram | undefined)[];

export interface VectorSample {
  readonly labels: Labels;
  /** Means nothing when there is a histogram. */
  readonly value: number;
  readonly histogram?: NativeHistogram;
}

/** Samples at their own times, in time order. */
export interface SampledSeries {
  readonly labels: Labels;
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly histograms?: HistogramColumn;
}

export type InstantResult =
  | { readonly type: 'scalar'; readonly time: number; readonly value: number }
  | { readonly type: 'string'; readonly time: number; readonly value: string }
  | { readonly type: 'vector'; readonly time: number; readonly samples: readonly VectorSample[] }
  | { readonly type: 'matrix'; readonly time: number; readonly series: readonly SampledSeries[] };

/** One slot a step. Presence is kept apart from value, because NaN is a value. */
export interface GridSeries {
  readonly labels: Labels;
  readonly present: Uint8Array;
  readonly values: Float64Array;
  readonly histograms?: HistogramColumn;
}

/** A scalar expression gives one series with no labels. */
export interface RangeResult {
  readonly type: 'range';
  readonly grid: StepGrid;
  readonly series: readonly GridSeries[];
}

export type QueryResult = InstantResult | RangeResult;

export function countSeries(result: QueryResult): number {
  return 'samples' in result ? result.samples.length : 'series' in result ? result.series.length : 1;
}

/** A warning or info that comes with a result. */
export interface Annotation {
  readonly level: 'warning' | 'info';
  /** Without the "PromQL warning: " prefix and the position, which the API adds. */
  readonly message: string;
  /** The subexpression that it is about, when known. */
  readonly span?: Span;
}

export interface Reply<Result> {
  readonly result: Result;
  readonly annotations: readonly Annotation[];
  /** How long the source took over an instant query. The worker measures it, because a busy page would add to it. */
  readonly elapsed?: number;
}

export interface NamedCount {
  readonly name: string;
  readonly count: number;
}

/** The metrics with the most series and the labels with the most values, largest first. A server's cover only its head. */
export interface SeriesStatistics {
  readonly seriesCount: number;
  readonly seriesByMetric: readonly NamedCount[];
  readonly valuesByLabel: readonly NamedCount[];
}
