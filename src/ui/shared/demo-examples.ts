import type { Example } from '../../metrics/examples';

const FIRST_EXAMPLE =
  'histogram_quantile(0.95, sum by (job, le) (rate(http_request_duration_seconds_bucket[5m])))';

/** What the first visit shows. */
export const EXAMPLE_PANEL = new URLSearchParams({ expr: FIRST_EXAMPLE, tab: 'graph' }).toString();

export const DEMO_EXAMPLES: readonly Example[] = [
  { title: 'Latency of each job', query: FIRST_EXAMPLE },
  {
    title: 'Share of requests that fail',
    query:
      'sum by (job) (rate(http_requests_total{code=~"5.."}[5m])) / sum by (job) (rate(http_requests_total[5m]))',
  },
  {
    title: 'A latency incident, as a heatmap',
    query: 'sum(rate(http_request_duration_native_seconds{job="checkout"}[2m]))',
  },
  {
    title: 'Why is this empty?',
    query: 'disk_capacity_bytes{mode="used"} / disk_capacity_bytes{mode="total"}',
  },
];
