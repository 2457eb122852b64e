import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runPromscope, startPromscope } from '../support/command';
import { missing } from '../support/requirements';
import { scratchFiles, SHOP } from './shop.testing';

const write = scratchFiles();
let app;

beforeAll(async () => (app = await startPromscope([write('shop.om', SHOP)])));
afterAll(() => app.stop());

async function ask(path, form?) {
  const init = form && { method: 'POST', body: new URLSearchParams(form) };
  const response = await fetch(`${app.url}/api/v1/${path}`, init);
  return { code: response.status, ...(await response.json()) };
}

test('an instant query defaults to the last sample, by GET and by POST', async () => {
  const data = { resultType: 'vector', result: [{ metric: {}, value: [1700000120, '155'] }] };
  expect(await ask('query?query=sum(orders_total)')).toEqual({ code: 200, status: 'success', data });
  expect((await ask('query', { query: 'sum(orders_total)' })).data).toEqual(data);
});

test('scalars, strings and range vectors have their own shapes', async () => {
  const result = async (query) => (await ask('query', { query, time: '1700000060.5' })).data;
  expect(await result('1 / 0')).toEqual({ resultType: 'scalar', result: [1700000060.5, '+Inf'] });
  expect(await result('"a\\"b"')).toEqual({ resultType: 'string', result: [1700000060.5, 'a"b'] });
  expect((await result('orders_total{shop="north"}[2m]')).result[0].values).toEqual([
    [1700000000, '0'],
    [1700000060, '60'],
  ]);
});

test('lists series, labels, values, metadata and exemplars', async () => {
  expect((await ask('series?match[]={shop="south"}')).data).toEqual([
    { __name__: 'orders_total', shop: 'south' },
  ]);
  expect((await ask('labels')).data).toEqual(['__name__', 'queue/name', 'shop']);
  expect((await ask('labels?end=1700000060')).data).toEqual(['__name__', 'shop']);
  expect((await ask('label/U__queue_2f_name/values')).data).toEqual(['in']);
  expect((await ask('metadata?metric=orders')).data).toEqual({
    orders: [{ type: 'counter', help: 'Orders taken.', unit: '' }],
  });
  expect((await ask('query_exemplars?query=orders_total')).data[0].exemplars).toEqual([
    { labels: { trace_id: 'abc' }, value: '1', timestamp: 1700000050 },
  ]);
  expect((await ask('status/tsdb')).data.seriesCountByMetricName[0]).toEqual({
    name: 'orders_total',
    value: 2,
  });
  expect((await ask('format_query?query=a/b')).data).toBe('a / b');
});

test('a limit cuts the answer and says so', async () => {
  const warnings = ['results truncated due to limit'];
  expect(await ask('label/shop/values?limit=1')).toMatchObject({ data: ['north'], warnings });
  expect(await ask('query?query=orders_total&limit=1')).toMatchObject({ data: { result: [{}] }, warnings });
});

test.each([
  ['query?query=sum(', 400, 'bad_data', 'parse error'],
  ['query?query=up&time=noon', 400, 'bad_data', '"time"'],
  ['query?query=up&lookback_delta=1h', 400, 'bad_data', 'fixed at 5m'],
  ['query?query=orders_total/on()orders_total', 422, 'execution', 'duplicate series'],
  ['query_range?query=up&start=0&end=11001&step=1', 400, 'bad_data', '11,000 points'],
  ['query_range?query=up&start=2&end=1&step=1', 400, 'bad_data', '"end"'],
  ['query_range?query=up&start=1&end=2&step=0', 400, 'bad_data', '"step"'],
  ['series', 400, 'bad_data', 'match[]'],
  ['label/%ff/values', 400, 'bad_data', 'label name'],
  ['admin/tsdb/snapshot', 404, 'not_found', 'admin/tsdb/snapshot'],
])('%s is refused as Prometheus would', async (path, code, errorType, cause) => {
  expect(await ask(path)).toEqual({
    code,
    status: 'error',
    errorType,
    error: expect.stringContaining(cause),
  });
});

describe.skipIf(missing('promtool'))('promtool', () => {
  const promtool = async (kind, ...args) =>
    (await promisify(execFile)('promtool', ['query', kind, app.url, ...args])).stdout.trim();

  test('queries a file', async () => {
    expect(await promtool('instant', 'sum(orders_total)', '--time=1700000060')).toBe(
      '{} => 65 @[1700000060]',
    );
    expect(
      await promtool('range', 'sum(orders_total)', '--start=1700000000', '--end=1700000060', '--step=1m'),
    ).toBe('{} =>\n5 @[1700000000]\n65 @[1700000060]');
    expect(await promtool('labels', 'shop', '--start=0')).toBe('north\nsouth');
    expect(await promtool('series', '--match={shop="north"}', '--start=0')).toBe(
      '{__name__="orders_total", shop="north"}',
    );
  });
});

test('serves the app and its files, and nothing else', async () => {
  expect(await (await fetch(`${app.url}/files/0`)).text()).toBe(SHOP);
  for (const path of ['/files/1', '/assets/..%2f..%2fcli/promscope.js', '/package.json']) {
    expect((await fetch(app.url + path)).status).toBe(404);
  }
  const link = await fetch(`${app.url}/graph?g0.expr=up`, { redirect: 'manual' });
  expect(link.headers.get('location')).toBe('/#/query?g0.expr=up');
});

test('does not start on a port in use, or with no readable file', async () => {
  expect(await runPromscope(['--no-open', '--port', new URL(app.url).port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is in use'),
  });
  expect(await runPromscope(['--no-open', write('empty.prom', '')])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing to serve'),
  });
});
