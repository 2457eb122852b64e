/** Every sample that the target of `capture.ts` served in its four scrapes, as the API writes them. */
export function recordedSeries(instance: string) {
  const scrapes = [1, 2, 3, 4];
  const series = (name: string, values, labels = {}) => ({
    metric: { __name__: name, instance, job: 'scrape', ...labels },
    values,
  });
  const growing = (step: number) => scrapes.map((n) => String(step * n));
  const native = (n: number) => ({
    count: String(8 * n),
    sum: String(20 * n),
    buckets: [
      [3, '-0.001', '0.001', String(n)],
      [0, '1', '2', String(2 * n)],
      [0, '2', '4', String(5 * n)],
    ],
  });
  return [
    series('orders_total', growing(10), { shop: 'Köln' }),
    series('pack_seconds_bucket', growing(4), { le: '+Inf' }),
    series('pack_seconds_bucket', growing(3), { le: '1.0' }),
    series('pack_seconds_count', growing(4)),
    series('pack_seconds_sum', growing(6)),
    series('ship_seconds', scrapes.map(native)),
    series('up', ['1', '1', '1', '1']),
    series('worker_busy', ['1', '1']),
  ];
}

export const RECORDED = '{__name__=~".+", __name__!~"scrape_.+"}[1h]';

/** A matrix without its times, which were the clock's, in a fixed order. */
export function withoutTimes(result) {
  const key = ({ metric }) => `${metric.__name__} ${metric.le}`;
  return result
    .map(({ metric, values, histograms }) => ({
      metric,
      values: (values ?? histograms).map(([, value]) => value),
    }))
    .sort((a, b) => (key(a) < key(b) ? -1 : 1));
}
