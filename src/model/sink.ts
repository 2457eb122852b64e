import type { NativeHistogram } from './histogram/histogram';
import type { Labels } from './labels/labels';
import type { Exemplar, MetricMetadata } from './metadata';

/** A sink's handle for one series. */
export type SeriesRef = number;

/**
 * Where samples go. They may come in any order; of two for one series and time, the first is kept.
 * `startTime` is when a cumulative sample began to count, where the format says.
 */
export interface SampleSink {
  /** The same labels always give the same handle. */
  series(labels: Labels): SeriesRef;
  float(series: SeriesRef, time: number, value: number, startTime?: number): void;
  histogram(series: SeriesRef, time: number, histogram: NativeHistogram, startTime?: number): void;
  /** Ends a series. It has its own call because JavaScript does not keep the bits of Prometheus's stale NaN. */
  stale(series: SeriesRef, time: number): void;
  exemplar(series: SeriesRef, exemplar: Exemplar): void;
  metadata(family: string, metadata: MetricMetadata): void;
}
