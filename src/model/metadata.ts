import type { Labels } from './labels/labels';

/** In the order of their numbers in remote write. */
export const METRIC_TYPES = [
  'unknown',
  'counter',
  'gauge',
  'histogram',
  'gaugehistogram',
  'summary',
  'info',
  'stateset',
] as const;

export type MetricType = (typeof METRIC_TYPES)[number];

/** What a target says about a metric family. Missing texts are empty. */
export interface MetricMetadata {
  readonly type: MetricType;
  readonly help: string;
  readonly unit: string;
}

/** By family name: `x` for `x_bucket`; for a counter, `x_total` or `x`, as its format names it. */
export type MetadataByFamily = ReadonlyMap<string, MetricMetadata>;

const TYPES_BY_SUFFIX = new Map<string, readonly MetricType[]>([
  ['_total', ['counter']],
  ['_bucket', ['histogram', 'gaugehistogram']],
  ['_count', ['histogram', 'gaugehistogram', 'summary']],
  ['_sum', ['histogram', 'gaugehistogram', 'summary']],
  ['_gcount', ['gaugehistogram']],
  ['_gsum', ['gaugehistogram']],
  ['_created', ['counter', 'histogram', 'summary']],
  ['_info', ['info']],
]);

export interface Family {
  readonly name: string;
  /** What the series' name adds to the family's, such as `_bucket`. */
  readonly suffix: string;
  readonly metadata: MetricMetadata;
}

/** The family that a series' name belongs to, if the metadata knows it. */
export function findFamily(families: MetadataByFamily, seriesName: string): Family | undefined {
  const own = families.get(seriesName);
  if (own && own.type !== 'unknown') return { name: seriesName, suffix: '', metadata: own };
  const suffix = seriesName.slice(seriesName.lastIndexOf('_'));
  const name = seriesName.slice(0, -suffix.length);
  const metadata = families.get(name);
  if (metadata && TYPES_BY_SUFFIX.get(suffix)?.includes(metadata.type)) return { name, suffix, metadata };
  return own && { name: seriesName, suffix: '', metadata: own };
}

export interface Exemplar {
  readonly labels: Labels;
  readonly value: number;
  readonly time: number;
}

export interface SeriesExemplars {
  readonly labels: Labels;
  readonly exemplars: readonly Exemplar[];
}
