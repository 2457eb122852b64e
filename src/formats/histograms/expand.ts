import { METRIC_NAME, metricName, withLabel, type Labels } from '../../model/labels/labels';
import type { Exemplar } from '../../model/metadata';
import { formatBoundLabel } from '../../model/text/numbers';
import type { Batch } from '../batch';

type FloatValue = number | 'stale';

/** A classic histogram or a summary: one value that Prometheus stores as several series. */
export interface Composite {
  readonly label: 'le' | 'quantile';
  /** Cumulative counts by upper bound, or values by quantile. */
  readonly parts: readonly { readonly bound: number; readonly value: FloatValue }[];
  readonly count: FloatValue;
  readonly sum: FloatValue | undefined;
  /** OpenMetrics's `_gcount` and `_gsum`. */
  readonly gaugeSuffixes?: boolean;
  /** How bounds are written, where it is not as on a scrape. */
  readonly formatBound?: (bound: number) => string;
}

export interface SampleTimes {
  readonly time: number;
  readonly startTime: number;
}

function withSuffix(labels: Labels, suffix: string): Labels {
  return withLabel(labels, METRIC_NAME, metricName(labels) + suffix);
}

/** Adds a composite's series. Each exemplar goes to the bucket that holds its value. */
export function addComposite(
  batch: Batch,
  labels: Labels,
  { label, parts, count, sum, gaugeSuffixes, formatBound = formatBoundLabel }: Composite,
  { time, startTime }: SampleTimes,
  exemplars: readonly Exemplar[] = [],
): void {
  const partLabels = label === 'le' ? withSuffix(labels, '_bucket') : labels;
  const first = batch.length;
  for (const { bound, value } of parts) {
    batch.addLabelled(withLabel(partLabels, label, formatBound(bound)), time, value, startTime);
  }
  for (const exemplar of exemplars) {
    const bucket = parts.findIndex(({ bound }) => exemplar.value <= bound);
    batch.addExemplars(first + (bucket < 0 ? parts.length : bucket), [exemplar]);
  }
  const prefix = gaugeSuffixes ? '_g' : '_';
  batch.addLabelled(withSuffix(labels, `${prefix}count`), time, count, startTime);
  if (sum !== undefined) batch.addLabelled(withSuffix(labels, `${prefix}sum`), time, sum, startTime);
}
