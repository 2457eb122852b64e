// What the real servers cannot be made to do: other back ends' habits, and proxies in the way.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { HttpSource } from '../../src/sources/http/http-source';
import { REQUEST_TIMEOUT } from '../../src/sources/http/limits';
import { sendRequest } from '../../src/sources/http/request';
import { stoppedAfter } from '../support/per-test';
import { freePort } from '../support/processes';
import { startStandIn, vectorReply } from '../support/stand-in';

const range = { start: 1_700_000_000_000, end: 1_700_000_060_000 };
const started = stoppedAfter(afterEach);

async function serve(answer, connection = {}) {
  const server = await started(startStandIn(answer));
  return { ...server, source: new HttpSource({ url: server.url, ...connection }) };
}

/** A server that passes the connection check, and answers anything else so. */
const serveUp = (answer) =>
  serve((request) => (request.params.get('query') === 'vector(1)' ? vectorReply() : answer(request)));

const apiError = (status, errorType, error) => ({ status, body: { status: 'error', errorType, error } });
const list = (data, extra = {}) => ({ body: { status: 'success', data, ...extra } });

afterEach(() => vi.useRealTimers());

describe('requests', () => {
  it('go as forms where the API takes them, always with the range and the connection’s extras', async () => {
    const connection = { params: [['dedup', 'a&b']], headers: [['X-Scope-OrgID', 'team']] };
    const { source, requests } = await serve(
      ({ path }) => (/query$/.test(path) ? vectorReply() : list(null)),
      connection,
    );
    const query = 'a{b="+&=%\n"}';
    await source.instant(query, range.end);
    await source.series({ range });
    await source.labelNames({ range, selectors: ['a', 'b'] });
    await source.labelValues('a.b', { range, limit: 5 });
    await source.metadata();
    expect(requests.map(({ method, path }) => `${method} ${path}`)).toEqual([
      'POST /api/v1/query',
      'POST /api/v1/series',
      'POST /api/v1/labels',
      'GET /api/v1/label/U__a_2e_b/values',
      'GET /api/v1/metadata',
    ]);
    expect(requests[0].params.get('query')).toBe(query);
    expect(requests[0].headers['content-type']).toMatch(/^application\/x-www-form-urlencoded/);
    expect(requests[2].params.getAll('match[]')).toEqual(['a', 'b']);
    for (const { params } of requests.slice(1, 4))
      expect([params.get('start'), params.get('end')]).toEqual([
        '2023-11-14T22:13:20Z',
        '2023-11-14T22:14:20Z',
      ]);
    for (const { params, headers } of requests)
      expect([params.get('dedup'), headers['x-scope-orgid']]).toEqual(['a&b', 'team']);
  });

  it.each([
    [{ status: 405 }],
    [
      {
        status: 403,
        body: { message: 'non allow-listed POSTs not allowed on proxied Prometheus datasource' },
      },
    ],
    ['drop'],
  ])('fall back to GET after %j, and stay with it', async (refusal) => {
    const { source, requests } = await serve(({ method }) => (method === 'POST' ? refusal : list(['job'])));
    expect((await source.labelNames({ range })).result).toEqual(['job']);
    await source.labelNames({ range });
    expect(requests.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET']);
  });

  it('stay within 11,000 points', async () => {
    const { source, requests } = await serve(() => list({ resultType: 'matrix', result: [] }));
    await source.range('a', { start: 0, end: 10_999_000, step: 1000 });
    await expect(source.range('a', { start: 0, end: 11_000_000, step: 1000 })).rejects.toMatchObject({
      kind: 'limit',
      message: expect.stringContaining('11,001 points'),
    });
    expect(requests).toHaveLength(1);
  });

  it('follow no redirect', async () => {
    const other = await serve(() => vectorReply());
    const moved = () => ({ status: 307, headers: { location: `${other.url}/api/v1/query` } });
    const { source } = await serve(moved, { headers: [['X-Key', 'secret']] });
    await expect(source.describe()).rejects.toThrow('redirects elsewhere');
    expect(other.requests).toEqual([]);
  });

  it('stop when aborted', async () => {
    const controller = new AbortController();
    const { source } = await serve(() => (controller.abort(new Error('stopped')), 'hang'));
    await expect(source.instant('a', 0, {}, controller.signal)).rejects.toThrow('stopped');
  });
});

describe('a failure says what to do', () => {
  it.each([
    ['401', { status: 401, body: 'Unauthorized' }, 'refused', /401: Unauthorized/, /user name and password/],
    ['no tenant', { status: 401, body: 'no org id\n' }, 'refused', /no org id/, /X-Scope-OrgID/],
    ['403', { status: 403 }, 'refused', /403\./, /may not read/],
    ['429', { status: 429, headers: { 'retry-after': '7' } }, 'refused', /429/, /Wait 7 s/],
    ['503', apiError(503, 'unavailable', 'not ready'), 'unreachable', /503: not ready/, /Try again shortly/],
    [
      'a query time-out',
      apiError(503, 'timeout', 'query timed out'),
      'limit',
      /^query timed out$/,
      /fewer series/,
    ],
    [
      '504',
      { status: 504, body: '<html><title>Gateway Time-out</title><b>x</b>' },
      'limit',
      /504: Gateway Time-out$/,
      /gave up waiting/,
    ],
    ['500', apiError(500, 'internal', 'boom'), 'internal', /boom/, /log/],
    [
      'a sign-in page',
      { body: '<!doctype html><title>Sign in</title>' },
      'unsupported',
      /a web page.*Sign in/,
      /token/,
    ],
    ['a cut reply', { body: '{"status":"success","data":{"res' }, 'unreachable', /cut short/, /Try again/],
    [
      'other JSON',
      list({ resultType: 'streams' }),
      'unsupported',
      /found "streams"/,
      /Prometheus-compatible/,
    ],
    ['a broken connection', 'drop', 'unreachable', /is up, but this request broke off/, /fewer series/],
  ])('for %s', async (_, reply, kind, message, remedy) => {
    const { source } = await serveUp(() => reply);
    await expect(source.instant('a', 0)).rejects.toMatchObject({
      kind,
      message: expect.stringMatching(message),
      remedy: expect.stringMatching(remedy),
    });
  });

  it('for a server that never answers', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const { source } = await serve(() => (vi.advanceTimersByTime(REQUEST_TIMEOUT), 'hang'));
    await expect(source.instant('a', 0)).rejects.toThrow('did not answer within 2m10s');
  });

  it('for a reply that is too large', async () => {
    const { url } = await serve(() => ({ body: 'x'.repeat(2000) }));
    await expect(sendRequest({ url }, { timeout: REQUEST_TIMEOUT, maxBytes: 1024 })).rejects.toThrow(
      'larger than 1 KiB',
    );
  });

  it('for a server that is down, also when asked for something optional', async () => {
    const port = await freePort();
    const source = new HttpSource({ url: `http://127.0.0.1:${port}` });
    const down = { kind: 'unreachable', message: `Nothing answers at 127.0.0.1:${port}.` };
    await expect(source.describe()).rejects.toMatchObject(down);
    await expect(source.metadata()).rejects.toMatchObject(down);
  });

  it('for a scrape target given as a server', async () => {
    const { source } = await serve(() => ({ body: '# HELP up x\nup 1\n' }));
    await expect(source.describe()).rejects.toMatchObject({
      remedy: expect.stringMatching(/Scrape a target/),
    });
  });
});

describe('a missing endpoint', () => {
  it.each([
    [{ status: 404 }],
    [{ status: 403 }],
    [{ status: 400, body: 'unsupported path requested' }],
    [{ body: '<html>' }],
    ['drop'],
  ])('that answers %j loses only its feature, and is then left alone', async (reply) => {
    const { source, requests } = await serve(({ path }) => (path.endsWith('tsdb') ? reply : vectorReply(7)));
    const unsupported = { kind: 'unsupported', message: expect.stringContaining('no storage statistics') };
    await expect(source.statistics(5)).rejects.toMatchObject(unsupported);
    await expect(source.statistics(5)).rejects.toMatchObject(unsupported);
    expect((await source.instant('a', 0)).result.samples[0].value).toBe(7);
    expect(requests.filter(({ path }) => path.endsWith('tsdb'))).toHaveLength(1);
  });
});

describe('a result is shown with', () => {
  const messagesOf = ({ annotations }) => annotations.map(({ message }) => message);

  it('the warnings of a partial response', async () => {
    const { source } = await serve(() => vectorReply(1, { isPartial: true, warnings: ['store 2 is down'] }));
    expect(messagesOf(await source.instant('a', 0))).toEqual([
      expect.stringContaining('partial'),
      'store 2 is down',
    ]);
  });

  it('the steps that a query front end chose', async () => {
    const values = [
      [60, '1'],
      [120, '2'],
    ];
    const { source, requests } = await serve(() => list({ resultType: 'matrix', result: [{ values }] }));
    const grid = { start: 70_000, end: 130_000, step: 60_000 };
    await source.range('a', grid);
    const reply = await source.range('a', grid);
    expect(reply.result.grid).toEqual({ start: 60_000, end: 120_000, step: 60_000 });
    expect([...reply.result.series[0].values]).toEqual([1, 2]);
    expect(messagesOf(reply)).toEqual([expect.stringContaining('10s earlier')]);
    expect(requests.map(({ params }) => params.has('nocache'))).toEqual([false, true, false]);
  });

  it('a warning when the server’s clock is off', async () => {
    const result = [{ metric: {}, value: [Date.now() / 1000 - 5400, '1'] }];
    const { source } = await serve(() => list({ resultType: 'vector', result }));
    await source.describe();
    expect(messagesOf(await source.instant('a', 0))).toEqual([
      expect.stringMatching(/clock is 1h30m\S* behind/),
    ]);
  });

  it('a warning when the server will not say which buckets it has', async () => {
    const histogram = [1, { count: '1', sum: '1', buckets: [[0, '1', '2', '1']] }];
    const { source } = await serve(({ params }) =>
      params.get('query') === 'h' ? list({ resultType: 'vector', result: [{ histogram }] }) : { status: 429 },
    );
    expect(messagesOf(await source.instant('h', 1000))).toEqual([expect.stringContaining('fit both')]);
  });
});
