import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startPromscope } from '../support/command';
import { stoppedAfter } from '../support/per-test';
import { freePort, startProcess } from '../support/processes';
import { projectRoot } from '../support/requirements';
import { startStandIn } from '../support/stand-in';
import { NOON, writeInputs } from './inputs';

const started = stoppedAfter(afterEach);

async function isFree(port: number) {
  const server = createServer().listen(port, '127.0.0.1');
  const free = await once(server, 'listening').then(
    () => true,
    () => false,
  );
  if (free) await once(server.close(), 'close');
  return free;
}

// A browser keeps its data by port, so on another the user's would seem lost.
test('the port is 9099, or the next that is free', async () => {
  let expected = 9099;
  while (!(await isFree(expected))) expected++;
  const args = [join(projectRoot, 'dist/cli/promscope.js'), '--no-open'];
  const { value } = await started(
    startProcess(process.execPath, args, (output) => /http:\/\/127\.0\.0\.1:(\d+)\//.exec(output)?.[1]),
  );
  expect(Number(value)).toBe(expected);
});

describe('the read API', () => {
  const inputs = writeInputs();
  let app, port;
  beforeAll(async () => {
    port = await freePort();
    app = await startPromscope([inputs.path('shop.om'), '--port', String(port)]);
  });
  afterAll(() => app.stop().then(inputs.remove));

  const metric = { __name__: 'http_connections', job: 'api' };
  const vector = (time, value) => ({ resultType: 'vector', result: [{ metric, value: [time, value] }] });
  const waits = { wait_seconds: [{ type: 'histogram', help: 'Time in the queue.', unit: 'seconds' }] };

  test('listens on the port that was named', () => expect(app.url).toBe(`http://127.0.0.1:${port}`));

  // prettier-ignore
  test.each([
    ['query', 'query=http_connections', vector(NOON, '110')],
    ['query', 'query=http_connections&time=2024-05-01T11:55:00Z', vector(NOON - 300, '105')],
    ['query_range', `query=http_connections&start=${NOON - 120}&end=${NOON}&step=2m`,
      { resultType: 'matrix', result: [{ metric, values: [[NOON - 120, '108'], [NOON, '110']] }] }],
    ['query_exemplars', `query=wait_seconds_bucket&start=${NOON - 600}&end=${NOON}`, [{
      seriesLabels: { __name__: 'wait_seconds_bucket', job: 'api', le: '1.0' },
      exemplars: [{ labels: { trace_id: 'abc123' }, value: '0.5', timestamp: NOON - 120 }],
    }]],
    ['query_exemplars', `query=wait_seconds_bucket&start=${NOON - 60}`, []],
    ['series', 'match[]=http_connections&match[]={code="500"}',
      [metric, { __name__: 'http_requests_total', code: '500', job: 'api' }]],
    ['series', `match[]=http_connections&end=${NOON - 3600}`, []],
    ['labels', '', ['__name__', 'code', 'job', 'le']],
    ['labels', 'match[]=http_connections', ['__name__', 'job']],
    ['format_query', 'query=sum(a)by(b)', 'sum by (b) (a)'],
  ])('%s?%s, by GET and by POST', async (path, query, data) => {
    const [url, body] = [`${app.url}/api/v1/${path}`, new URLSearchParams(query)];
    for (const reply of [await fetch(`${url}?${body}`), await fetch(url, { method: 'POST', body })]) {
      expect(reply.headers.get('content-type')).toMatch(/^application\/json/);
      expect([reply.status, await reply.json()]).toEqual([200, { status: 'success', data }]);
    }
  });

  // prettier-ignore
  test.each([
    ['label/job/values', ['api', 'web']],
    ['label/job/values?match[]={code="500"}', ['api']],
    ['label/job/values?limit=1', ['api']],
    ['query?query=http_requests_total&limit=2', { resultType: 'vector', result: [expect.anything(), expect.anything()] }],
    ['metadata', expect.objectContaining(waits)],
    ['metadata?metric=wait_seconds', waits],
    ['status/tsdb?limit=1', expect.objectContaining({
      headStats: expect.objectContaining({ numSeries: 16, minTime: (NOON - 600) * 1000, maxTime: NOON * 1000 }),
      seriesCountByMetricName: [{ name: 'wait_seconds_bucket', value: 6 }],
      labelValueCountByLabelName: [{ name: '__name__', value: 6 }],
    })],
    ['status/buildinfo', expect.objectContaining({ application: 'Promscope', version: expect.stringMatching(/^3\.\d+\.\d+$/) })],
    ['rules', { groups: [] }],
  ])('%s', async (path, data) => {
    const reply = await (await fetch(`${app.url}/api/v1/${path}`)).json();
    expect([reply.status, reply.data]).toEqual(['success', data]);
  });

  test.each([
    ['query?query=sum(', 400, 'bad_data'],
    ['query?query=1&lookback_delta=1m', 400, 'bad_data'],
    ['query_range?query=1', 400, 'bad_data'],
    ['series', 400, 'bad_data'],
    ['query?query=http_requests_total/on(job)http_requests_total', 422, 'execution'],
  ])('%s fails with %i', async (path, status, errorType) => {
    const reply = await fetch(`${app.url}/api/v1/${path}`);
    expect([reply.status, await reply.json()]).toEqual([
      status,
      { status: 'error', errorType, error: expect.any(String) },
    ]);
  });
});

describe('the forwarder', () => {
  const echo = () => startStandIn(({ method, path }) => ({ body: { method, path } }));

  /** The addresses that the command gives its page for each `--prometheus` and `--scrape`. */
  async function forwarding(args: string[], env = {}) {
    const { url } = await started(startPromscope(args, env));
    const page = await (await fetch(url)).text();
    return page.match(/forward\/\w+/g).map((path) => `${url}/${path}`);
  }

  test('passes on each reading route, and no other', async () => {
    const server = await started(echo());
    const [first, second, target] = await forwarding([
      ...['--prometheus', `${server.url}/one?dedup=false`, '--prometheus', `${server.url}/two`],
      ...['--scrape', `${server.url}/own/metrics`],
    ]);
    const forms = ['query', 'query_range', 'query_exemplars', 'series', 'labels'];
    const others = [
      'label/job/values',
      'metadata',
      'targets',
      'status/tsdb',
      'status/config',
      'status/flags',
    ];
    for (const [method, routes] of Object.entries({ GET: [...forms, ...others], POST: forms })) {
      for (const route of routes) {
        const sent = method === 'GET' ? ['?a=b'] : ['', { method, body: new URLSearchParams('a=b') }];
        const reply = await fetch(`${first}/api/v1/${route}${sent[0]}`, sent[1]);
        expect(await reply.json()).toEqual({ method, path: `/one/api/v1/${route}` });
        expect(Object.fromEntries(server.requests.at(-1).params)).toEqual({ dedup: 'false', a: 'b' });
      }
    }
    expect((await (await fetch(`${second}/api/v1/labels`)).json()).path).toBe('/two/api/v1/labels');
    expect((await (await fetch(target)).json()).path).toBe('/own/metrics');
    expect((await fetch(`${first}/api/v1/write`, { method: 'POST' })).status).toBe(403);
  });

  const basic = { authorization: `Basic ${btoa('me:p@ss')}` };
  test.each([
    ['the URL', 'me:p%40ss@', [], {}, basic],
    ['a user name and password', '', [], { PROMSCOPE_USERNAME: 'me', PROMSCOPE_PASSWORD: 'p@ss' }, basic],
    ['a token', '', [], { PROMSCOPE_TOKEN: 'made-up' }, { authorization: 'Bearer made-up' }],
    ['PROMSCOPE_HEADERS', '', [], { PROMSCOPE_HEADERS: 'X-A: 1\nX-B: 2' }, { 'x-a': '1', 'x-b': '2' }],
    ['--header', '', ['--header', 'X-A: 1', '--header', 'X-B: 2'], {}, { 'x-a': '1', 'x-b': '2' }],
  ])('sends credentials from %s', async (_, user, args, env, headers) => {
    const { port, requests } = await started(echo());
    const url = `http://${user}127.0.0.1:${port}`;
    const [server, target] = await forwarding(
      ['--prometheus', url, '--scrape', `${url}/metrics`, ...args],
      env,
    );
    await Promise.all([fetch(`${server}/api/v1/labels`), fetch(target)]);
    expect(requests).toMatchObject([{ headers }, { headers }]);
  });
});
