import { describe, expect, it } from 'vitest';
import { buildFamilies } from '../../src/metrics/families';
import { joinRequest, likelyInfos } from '../../src/metrics/join';
import { startersFor } from '../../src/metrics/starters';
import { METRIC_NAME } from '../../src/model/labels/labels';
import { AGGREGATIONS, FUNCTIONS } from '../../src/promql/catalogue/catalogue';
import { KEYWORDS } from '../../src/promql/catalogue/keywords';
import { QueryClient } from '../../src/sources/client/client';
import { simulateShop } from '../../src/sources/demo/simulate';
import { LocalSource } from '../../src/sources/local-source';
import { Store } from '../../src/store/store';

const NOW = Date.UTC(2026, 0, 1);
const store = new Store();
simulateShop(store, NOW);
const source = new LocalSource(store);
const client = await QueryClient.open(source);
const { info } = client;
const names = await source.labelValues(METRIC_NAME, { range: info.span });
const families = buildFamilies(names.result, await source.metadata(), new Map());

async function expectResult(query: string) {
  const { result, annotations } = await source.instant(query, NOW);
  expect(result.type === 'scalar' || result.samples.length > 0, query).toBe(true);
  expect(annotations, query).toEqual([]);
}

describe('on the demo data', () => {
  // The demo has no start timestamps.
  const documented = [...FUNCTIONS, ...AGGREGATIONS, ...KEYWORDS].filter(
    ([name]) => name !== 'start_timestamp',
  );
  it.each(documented)('the example of %s gives a result', (_, { example }) => expectResult(example));

  it.each(families)('every starter query of $name gives a result', async (family) => {
    const matchers = [{ name: 'job', op: '=', value: 'checkout' }];
    for (const singleScrape of [false, true]) {
      const context = { family, matchers, splitBy: 'instance', info: { ...info, singleScrape } };
      const starters = startersFor(context);
      expect(starters.length).toBeGreaterThan(1);
      expect(starters.some(({ query }) => singleScrape && query.includes('['))).toBe(false);
      for (const { query } of starters) await expectResult(query);
    }
    const context = { family, matchers, splitBy: undefined, info };
    const join = await client.send(joinRequest(context, likelyInfos(family, families), NOW));
    expect(join.query).toContain('* on (instance, job) group_left (version) build_info');
  });
});
