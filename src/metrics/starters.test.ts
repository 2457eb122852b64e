import { expect, test } from 'vitest';
import { buildFamilies } from './families';
import { startersFor } from './starters';

test('a VictoriaMetrics histogram is added up by vmrange, and gets no query that needs le', () => {
  const [family] = buildFamilies(['wait_bucket', 'wait_count', 'wait_sum'], new Map(), new Map());
  const starters = startersFor({ family, matchers: [], info: { singleScrape: false }, hasVmrange: true });
  expect(starters.map(({ query }) => query)).toEqual([
    'sum by (vmrange) (rate(wait_bucket[5m]))',
    'sum(rate(wait_sum[5m])) / sum(rate(wait_count[5m]))',
    'sum(rate(wait_count[5m]))',
  ]);
});
