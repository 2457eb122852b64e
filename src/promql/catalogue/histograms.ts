import { define, EXPERIMENTAL } from './signature';

const HISTOGRAM = { histogram: 'vector' } as const;
const NATIVE = 'sum(rate(http_request_duration_native_seconds[5m]))';

function ofNative(name: string, description: string) {
  return define(name, HISTOGRAM, description, `${name}(${NATIVE})`);
}

export const HISTOGRAM_ROWS = [
  define(
    'histogram_quantile',
    { quantile: 'scalar', ...HISTOGRAM },
    'Estimates the value below which this share (0 to 1) of the observations lie. Classic buckets must keep their le label.',
    'histogram_quantile(0.95, sum by (le) (rate(http_request_duration_seconds_bucket[5m])))',
  ),
  define(
    'histogram_quantiles',
    { ...HISTOGRAM, label: 'string', quantile: 'scalar' },
    'Estimates up to ten quantiles at once, and tells them apart by the given label.',
    `histogram_quantiles(${NATIVE}, "quantile", 0.5, 0.99)`,
    { maxArgs: 12, ...EXPERIMENTAL },
  ),
  define(
    'histogram_fraction',
    { lower: 'scalar', upper: 'scalar', ...HISTOGRAM },
    'Estimates the share of the observations that lie between two values.',
    `histogram_fraction(0, 0.25, ${NATIVE})`,
  ),
  ofNative('histogram_count', 'How many observations a native histogram holds.'),
  ofNative('histogram_sum', 'The total of the values that a native histogram observed.'),
  ofNative('histogram_avg', 'The mean of a native histogram’s observations: its sum over its count.'),
  ofNative(
    'histogram_stddev',
    'Estimates the standard deviation of a native histogram’s observations from its buckets.',
  ),
  ofNative(
    'histogram_stdvar',
    'Estimates the variance of a native histogram’s observations from its buckets.',
  ),
];
