import { expect, test } from 'vitest';
import { histogramBuckets } from '../../model/histogram/buckets';
import { getLabel } from '../../model/labels/labels';
import { MINUTE } from '../../model/time/duration';
import { Store } from '../../store/store';
import { LocalSource } from '../local-source';
import { simulateShop } from './simulate';

const END = 1_700_000_000_000;

function shopEndingAt(end) {
  const store = new Store();
  simulateShop(store, end);
  return new LocalSource(store);
}

const shop = shopEndingAt(END);
const samples = async (query, minutesAgo = 0) =>
  (await shop.instant(query, END - minutesAgo * MINUTE)).result.samples;
const values = async (query, minutesAgo = 0) => (await samples(query, minutesAgo)).map(({ value }) => value);
const instances = async (query, minutesAgo = 0) =>
  (await samples(query, minutesAgo)).map(({ labels }) => getLabel(labels, 'instance'));

test('gives the same values whenever it ends', async () => {
  const query = 'sum(http_request_duration_seconds_sum)';
  const later = await shopEndingAt(END + 7777).instant(query, END + 7777);
  expect(await values(query)).toEqual([later.result.samples[0].value]);
  expect((await shop.describe()).span).toEqual({ start: END - 120 * MINUTE, end: END });
});

test('has each type of metric, and says of each that it is simulated', async () => {
  const families = [...(await shop.metadata()).values()];
  expect(new Set(families.map(({ type }) => type))).toEqual(
    new Set(['counter', 'gauge', 'summary', 'info', 'histogram']),
  );
  expect(families.filter(({ help }) => !help.includes('Simulated'))).toEqual([]);
});

test('the counter and all three histograms count the same requests', async () => {
  const [requests] = await values('sum(http_requests_total)');
  expect(requests).toBeGreaterThan(100_000);
  for (const query of [
    'sum(http_request_duration_seconds_bucket{le="+Inf"})',
    'histogram_count(sum(http_request_duration_native_seconds))',
    'histogram_count(sum(http_request_duration_custom_seconds))',
  ]) {
    expect(await values(query)).toEqual([requests]);
  }
  const [quick] = await values('sum(http_request_duration_seconds_bucket{le="0.25"})');
  for (const kind of ['native', 'custom']) {
    const [share] = await values(`histogram_fraction(0, 0.25, sum(http_request_duration_${kind}_seconds))`);
    expect(share).toBeCloseTo(quick / requests, 12);
  }
});

test('one instance restarts into a new version', async () => {
  expect(await instances('resets(process_cpu_seconds_total[2h]) > 0')).toEqual(['checkout-2:8080']);
  const versions = async (minutesAgo) =>
    (await samples('build_info{instance="checkout-2:8080"}', minutesAgo)).map(({ labels }) =>
      getLabel(labels, 'version'),
    );
  expect([await versions(25), await versions(24)]).toEqual([['2.3.1'], ['2.3.2']]);
});

test('one instance has a gap, which starts at its first failed scrape', async () => {
  expect(await instances('up == 0', 95)).toEqual(['payments-2:8080']);
  expect(await instances('process_cpu_seconds_total{job="payments"}', 95)).toEqual(['payments-1:8080']);
  expect(await instances('up == 0', 86)).toEqual([]);
});

test('the incident gives the distribution a second hump', async () => {
  const shares = async (minutesAgo) => {
    const query = 'sum(increase(http_request_duration_native_seconds{job="checkout"}[10m]))';
    const [{ histogram }] = await samples(query, minutesAgo);
    const within = (from, to) =>
      histogramBuckets(histogram)
        .filter(({ upper }) => upper > from && upper <= to)
        .reduce((sum, { count }) => sum + count / histogram.count, 0);
    return [within(0, 0.3), within(0.3, 0.5), within(0.5, 10)].map((share) => share.toFixed(1));
  };
  expect(await shares(40)).toEqual(['0.5', '0.0', '0.5']);
  expect(await shares(0)).toEqual(['1.0', '0.0', '0.0']);
});

test('an exemplar lies in the bucket that holds it', async () => {
  const query = 'http_request_duration_seconds_bucket{le="2.5"}';
  const found = (await shop.exemplars(query, { start: 0, end: END })).flatMap(({ exemplars }) => exemplars);
  expect(found.length).toBeGreaterThan(0);
  for (const { value, labels } of found) {
    expect(value > 1 && value <= 2.5).toBe(true);
    expect(getLabel(labels, 'trace_id')).toMatch(/^[0-9a-f]{32}$/);
  }
});
