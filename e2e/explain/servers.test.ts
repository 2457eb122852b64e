import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { CASES, runCase } from '../../src/explain/findings/cases.testing';
import { explainAggregation } from '../../src/explain/nodes/aggregation';
import { explainJoin } from '../../src/explain/nodes/join';
import { explainHistograms } from '../../src/explain/nodes/quantile';
import { END, findingsOf, querierOf, shopStore, windowsOf } from '../../src/explain/shop.testing';
import { labelsFromObject } from '../../src/model/labels/labels';
import { parseQuery } from '../../src/promql/parse';
import { maxFetchedSeries } from '../../src/sources/client/limits';
import { HttpSource } from '../../src/sources/http/http-source';
import { startPrometheus, startVictoriaMetrics } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';

const HUGE = 3 * maxFetchedSeries(true);

function storeWithHugeMetrics() {
  const store = shopStore();
  const add = (labels, value = 1) => store.float(store.series(labelsFromObject(labels)), END, value);
  for (let i = 0; i < HUGE; i++) {
    const labels = { id: `i${i}`, zone: `z${i % 3}` };
    add({ __name__: 'huge', mode: 'used', ...labels });
    if (i >= 10) add({ __name__: 'huge', mode: 'total', ...labels });
    add({ __name__: 'huge_bucket', id: `i${i >> 1}`, le: i % 2 ? '+Inf' : '1.0' });
  }
  return store;
}

/** As a server that ignores `limit` would be asked. */
function withoutLimits(source) {
  return Object.assign(Object.create(source), {
    instant: (query, time, _, signal) => source.instant(query, time, undefined, signal),
  });
}

function largestReply(log) {
  return Math.max(...log.map(({ reply }) => (reply?.result?.samples ?? reply?.result?.series ?? []).length));
}

const store = storeWithHugeMetrics();
// Remote write 1.0 carries no types.
const metadata = store.families;

describe.skipIf(missing('prometheus'))('on a real Prometheus', () => {
  let prometheus, source;

  beforeAll(async () => {
    prometheus = await startPrometheus({ flags: ['--storage.tsdb.retention.time=100y'] });
    await remoteWrite(prometheus.url, store);
    source = new HttpSource({ url: prometheus.url });
  });
  afterAll(() => prometheus?.stop());

  const experimental = ({ line }) => line.includes('holt_winters');

  it.each(CASES.filter((one) => !experimental(one)))('$file: $line', async ({ line, expected }) => {
    expect((await runCase(source, line, { metadata })).found).toBe(expected);
  });

  it('names a function that the server has not enabled, and offers no fix that needs it', async () => {
    const { findings } = await findingsOf(source, 'sum(limitk(1, up))');
    expect(findings).toMatchObject([{ at: 'limitk(1, up)', title: 'This server does not accept limitk' }]);
    const renamed = await findingsOf(source, CASES.find(experimental).line);
    expect(renamed.findings).toMatchObject([{ id: 'renamed-function', fixes: [] }]);
  });

  it('asks only for the count and the result of a sound query, as the tree does', async () => {
    const query = 'histogram_quantile(0.9, sum(rate(http_request_duration_native_seconds[5m])))';
    expect((await findingsOf(source, query, { graphed: true })).log).toHaveLength(2);
  });

  it('finds causes in huge selectors without downloading them', async () => {
    for (const [query, fix] of [
      ['huge{mode="used"} / huge{mode="total"}', 'huge{mode="used"} / ignoring (mode) huge{mode="total"}'],
      ['huge{mode="totl"}', 'huge{mode="total"}'],
      ['huge{id="I5999"}', 'huge{id="i5999"}'],
      ['huge / on (id) huge{mode="used"}', 'huge / on (id) group_left () huge{mode="used"}'],
    ]) {
      const { findings, log } = await findingsOf(withoutLimits(source), query);
      expect(findings[0].fixes[0]).toBe(fix);
      expect(largestReply(log)).toBeLessThanOrEqual(maxFetchedSeries(true));
    }
  });

  it('explains huge selectors with exact counts, without downloading them', async () => {
    const { querier, log } = await querierOf(withoutLimits(source));
    const byZone = await explainAggregation(parseQuery('sum by (zone) (huge{mode="used"})'), querier);
    expect(byZone.groups.map(({ size, results }) => [size, results[0].value])).toEqual(
      Array(3).fill([HUGE / 3, HUGE / 3]),
    );
    expect(await explainAggregation(parseQuery('sum by (id) (huge)'), querier)).toMatchObject({
      seriesCount: 2 * HUGE - 10,
      groupCount: HUGE,
    });

    const join = await explainJoin(
      parseQuery('huge{mode="used"} / ignoring (mode) huge{mode="total"}'),
      querier,
    );
    expect(join.counts).toEqual({
      left: { total: HUGE, unmatched: 10 },
      right: { total: HUGE - 10, unmatched: 0 },
    });
    for (const { key, status } of join.groups)
      expect(status).toBe(/^i\d$/.test(key[1]) ? 'left-only' : 'matched');

    const { histograms, total } = await explainHistograms(
      parseQuery('histogram_quantile(0.5, huge_bucket)'),
      querier,
    );
    expect([total, histograms[0].quantile(0.5).value, histograms[0].results[0].value]).toEqual([
      HUGE / 2,
      0.5,
      0.5,
    ]);
    expect(largestReply(log)).toBeLessThanOrEqual(maxFetchedSeries(true));
  });

  it('works out the server’s own rates and quantiles', async () => {
    for (const window of [
      'http_requests_total{job="checkout"}[30m]',
      'http_request_duration_native_seconds{job="checkout"}[30m]',
      'jobs_ok_total[25m:1m]',
    ]) {
      const explanations = await windowsOf(source, `increase(${window})`, END - 7_000);
      expect(explanations.length).toBeGreaterThan(1);
      for (const { calculation, result } of explanations)
        expect(calculation.value).toBeCloseTo(result.histogram?.count ?? result.value, 7);
    }
    for (const kind of ['seconds_bucket', 'native_seconds', 'custom_seconds']) {
      const call = parseQuery(`histogram_quantile(0.9, rate(http_request_duration_${kind}[1h]))`);
      const { histograms } = await explainHistograms(call, (await querierOf(source)).querier);
      expect(histograms).toHaveLength(14);
      for (const one of histograms) expect(one.quantile(0.9).value).toBeCloseTo(one.results[0].value, 9);
    }
  });
});

describe.skipIf(missing('victoria-metrics'))('on a real VictoriaMetrics', () => {
  let server, source;

  beforeAll(async () => {
    server = await startVictoriaMetrics();
    await remoteWrite(server.url, store);
    await fetch(`${server.url}/internal/force_flush`);
    source = new HttpSource({ url: server.url });
    const count = async () => (await querierOf(source)).querier.count('huge');
    await vi.waitFor(async () => expect(await count()).toBe(2 * HUGE - 10), {
      timeout: 60_000,
      interval: 250,
    });
  });
  afterAll(() => server?.stop());

  it('keeps the server’s own increase apart from Prometheus’s calculation', async () => {
    const [{ calculation, result }] = await windowsOf(source, 'increase(counted_total[10m])');
    expect([calculation.value, result.value]).toEqual([expect.closeTo(566.667, 2), 570]);
  });

  it.each([
    ['up{job="chekout"}', 'up{job="checkout"}'],
    ['sum(rate(http_request_total[5m]))', 'sum(rate(http_requests_total[5m]))'],
    ['huge{mode="used"} / huge{mode="total"}', 'huge{mode="used"} / ignoring (mode) huge{mode="total"}'],
    [
      'huge{id="i5999", mode="used"} / huge{mode="total"}',
      'huge{id="i5999", mode="used"} / ignoring (mode) huge{mode="total"}',
    ],
    ['pod_info * on (pod) pod_cpu', 'pod_info * on (pod) group_left () pod_cpu'],
    ['backup_size_bytes', 'time = 2023-11-14T21:54:27Z'],
  ])('%s', async (query, fix) => {
    const { findings, log } = await findingsOf(source, query, { metadata });
    expect(findings[0].fixes[0]).toBe(fix);
    expect(largestReply(log)).toBeLessThanOrEqual(maxFetchedSeries(true));
  });
});
