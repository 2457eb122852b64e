import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { createForwarder } from '../../src/cli/forward';
import { listen } from '../../src/cli/server';
import { basicAuthorization } from '../../src/sources/http/connection';
import { HttpSource } from '../../src/sources/http/http-source';
import { BASIC_AUTH, PASSWORD, USERNAME, withCredentials } from '../support/basic-auth';
import { startPrometheus } from '../support/peers';
import { stoppedAfter } from '../support/per-test';
import { freePort, waitFor } from '../support/processes';
import { missing } from '../support/requirements';
import { startStandIn, vectorReply } from '../support/stand-in';

const started = stoppedAfter(afterEach);

const forwarderFor = (options, env = {}) =>
  createForwarder({ servers: [], scrapes: [], headers: [], ...options }, env);

async function forward(options, env) {
  const { handler, servers, scrapes } = forwarderFor(options, env);
  const { server, url } = await listen(0, [handler]);
  void started({ stop: () => server.close().closeAllConnections() });
  const targets = [...servers, ...scrapes];
  const connections = targets.map((target) => ({ url: url + target.url, forwardedTo: target.name }));
  return { server, targets, connections, url: connections[0].url, source: new HttpSource(connections[0]) };
}

async function standIn(answer = () => vectorReply()) {
  const server = await startStandIn(answer);
  return started(server);
}

/** Unlike `fetch`, sends its path and headers as they are. */
function send(base, suffix, options = {}) {
  const { port, pathname } = new URL(base);
  return new Promise((resolve, reject) => {
    const read = async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, body: await text(reply) });
    request({ host: '127.0.0.1', port, path: pathname + suffix, ...options }, read)
      .on('error', reject)
      .end();
  });
}

describe.skipIf(missing('prometheus'))('to a Prometheus with basic auth under a route prefix', () => {
  let prometheus;
  let url;
  beforeAll(async () => {
    prometheus = await startPrometheus({
      webConfig: BASIC_AUTH,
      routePrefix: '/inner',
      flags: ['--web.enable-lifecycle', '--web.enable-admin-api', '--query.lookback-delta=90s'],
    });
    url = `${prometheus.url}/inner`;
    const headers = { authorization: basicAuthorization(USERNAME, PASSWORD) };
    await waitFor('Prometheus to be ready', async () => (await fetch(`${url}/-/ready`, { headers })).ok);
  });
  afterAll(() => prometheus?.stop());

  it.each([
    ['the URL', () => [{ servers: [withCredentials(url)] }]],
    [
      'the environment',
      () => [{ servers: [url] }, { PROMSCOPE_USERNAME: USERNAME, PROMSCOPE_PASSWORD: PASSWORD }],
    ],
    [
      'a header',
      () => [{ servers: [url], headers: [`Authorization: ${basicAuthorization(USERNAME, PASSWORD)}`] }],
    ],
  ])('takes credentials from %s', async (_, args) => {
    const { source, targets } = await forward(...args());
    expect((await source.instant('6 * 7', 1000)).result).toEqual({ type: 'scalar', time: 1000, value: 42 });
    expect(targets).toEqual([{ name: url, url: expect.stringMatching(/^forward\/[\da-f]{12}$/) }]);
  });

  it('carries every request that the page makes', async () => {
    const { source } = await forward({ servers: [withCredentials(url)] });
    const range = { start: 0, end: 2000 };
    expect([...(await source.range('time()', { ...range, step: 1000 })).result.series[0].values]).toEqual([
      0, 1, 2,
    ]);
    for (const list of [
      source.series({ range }),
      source.labelNames({ range }),
      source.labelValues('a/b', { range }),
    ])
      expect((await list).result).toEqual([]);
    expect((await source.metadata()).size).toBe(0);
    expect(await source.exemplars('a', range)).toEqual([]);
    expect((await source.statistics(1)).seriesCount).toBe(0);
    expect(await source.targets()).toMatchObject({ activeTargets: [] });
    expect(await source.configuration()).toContain('scrape_interval');
    await expect(source.instant('1 +', 0)).rejects.toMatchObject({
      kind: 'invalid',
      span: { from: 3, to: 3 },
    });
  });

  it('learns its look-back, or takes the connection’s own', async () => {
    const { source, connections } = await forward({ servers: [withCredentials(url)] });
    expect((await source.describe()).lookback).toBe(90_000);
    const own = new HttpSource({ ...connections[0], params: [['lookback_delta', '30']] });
    expect((await own.describe()).lookback).toBe(30_000);
  });

  it('says how to mend a wrong password, without making the browser ask for one', async () => {
    const { source, url: base } = await forward({ servers: [withCredentials(url, 'wrong')] });
    await expect(source.describe()).rejects.toMatchObject({
      message: `${url} answered 401: Unauthorized`,
      remedy: expect.stringContaining('PROMSCOPE_PASSWORD'),
    });
    expect((await send(base, '/api/v1/labels')).headers).not.toHaveProperty('www-authenticate');
  });

  it('cannot be used to stop it or delete its series', async () => {
    const { source, url: base } = await forward({ servers: [withCredentials(url)] });
    for (const path of ['/-/quit', '/api/v1/admin/tsdb/delete_series?match[]=up'])
      expect((await send(base, path, { method: 'POST' })).status).toBe(403);
    expect((await source.describe()).live).toBe(true);
  });
});

describe('the guard', () => {
  it('listens on loopback only', async () => {
    const { server } = await forward({ servers: [(await standIn()).url] });
    expect(server.address().address).toBe('127.0.0.1');
  });

  it('refuses a foreign Host, Origin or site, and accepts its own', async () => {
    const upstream = await standIn();
    const { url } = await forward({ servers: [upstream.url] });
    const { origin, port } = new URL(url);
    const statusWith = async (headers) => (await send(url, '/api/v1/query?query=1', { headers })).status;
    for (const headers of [
      { host: `other.example:${port}` },
      { host: `localhost.other.example:${port}` },
      { origin: 'https://other.example' },
      { origin: upstream.url },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' },
      { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'document' },
    ]) {
      expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
    }
    expect(upstream.requests).toEqual([]);
    expect(await statusWith({ origin, 'sec-fetch-site': 'same-origin' })).toBe(200);
    expect(await statusWith({ host: `localhost:${port}` })).toBe(200);
  });

  it('forwards only reads, and only to the URLs on the command line', async () => {
    const [upstream, other] = [await standIn(), await standIn()];
    const { connections } = await forward({
      servers: [`${upstream.url}/base`],
      scrapes: [`${upstream.url}/metrics`],
    });
    const [server, target] = connections.map(({ url }) => url);
    for (const [base, method, path] of [
      [server, 'POST', '/api/v1/write'],
      [server, 'GET', '/api/v1/admin/tsdb/delete_series'],
      [server, 'DELETE', '/api/v1/series'],
      [server, 'POST', '/api/v1/metadata'],
      [server, 'GET', '/api/v1/query/../../../-/reload'],
      [server, 'GET', '/api/v1/label/..%2F..%2Fadmin/values'],
      [server, 'GET', `/${other.url}/api/v1/query`],
      [server, 'GET', `@127.0.0.1:${other.port}/api/v1/query`],
      [target, 'POST', ''],
      [target, 'GET', '/api/v1/query'],
    ]) {
      expect([403, 410], `${method} ${path}`).toContain((await send(base, path, { method })).status);
    }
    expect((await send(server, '', { path: `${other.url}/api/v1/query` })).status).toBe(400);
    expect([...upstream.requests, ...other.requests]).toEqual([]);
  });

  it('adds the command’s headers and parameters, and none of the browser’s own', async () => {
    const upstream = await standIn(() => ({
      headers: { 'set-cookie': 'a=b', 'content-type': 'text/javascript' },
      body: '<b>',
    }));
    const options = {
      servers: [`${upstream.url}?dedup=true`],
      scrapes: [`${upstream.url}/probe?target=a`],
      headers: ['X-Scope-OrgID: team'],
    };
    const { connections } = await forward(options, {
      PROMSCOPE_TOKEN: 'abc',
      PROMSCOPE_HEADERS: 'A: 1\nB: 2\n',
    });
    const reply = await send(connections[0].url, '/api/v1/query?query=1&dedup=false', {
      headers: { cookie: 'c=d' },
    });
    await send(connections[1].url, '?module=b');
    expect(upstream.requests.map(({ path, params }) => `${path}?${params}`)).toEqual([
      '/api/v1/query?dedup=true&query=1',
      '/probe?target=a',
    ]);
    expect(upstream.requests[0].headers).toMatchObject({
      'x-scope-orgid': 'team',
      authorization: 'Bearer abc',
      a: '1',
      b: '2',
    });
    expect(upstream.requests[0].headers).not.toHaveProperty('cookie');
    expect(reply.headers['content-type']).toBe('application/json');
    expect(reply.headers).not.toHaveProperty('set-cookie');
  });
});

describe('credentials', () => {
  it('go only to their own URL', async () => {
    const [first, second] = [await standIn(), await standIn()];
    const { connections } = await forward({ servers: [withCredentials(first.url), second.url] });
    for (const connection of connections) await new HttpSource(connection).describe();
    expect(first.requests[0].headers.authorization).toBe(basicAuthorization(USERNAME, PASSWORD));
    expect(second.requests[0].headers).not.toHaveProperty('authorization');
    expect(() => forwarderFor({ servers: [first.url, second.url] }, { PROMSCOPE_TOKEN: 'abc' })).toThrow(
      'would go to each',
    );
  });

  it('do not cross a redirect', async () => {
    const other = await standIn();
    const upstream = await standIn(() => ({
      status: 307,
      headers: { location: `${other.url}/new?token=abcdef` },
    }));
    const { source } = await forward({ servers: [withCredentials(upstream.url)] });
    await expect(source.describe()).rejects.toThrow(`redirects to ${other.url}/new, and`);
    expect(other.requests).toEqual([]);
  });

  it.each([401, 200])('are hidden in a page that repeats them, with status %d', async (status) => {
    const upstream = await standIn(({ headers, params }) => ({
      status,
      headers: { 'content-encoding': 'gzip', 'content-type': 'text/html' },
      body: gzipSync(`bad ${headers.authorization} ${PASSWORD} ${headers['x-key']} ${params}`),
    }));
    const { url } = await forward({
      servers: [`${withCredentials(upstream.url)}?token=abcdef`],
      headers: ['X-Key: ghijkl'],
    });
    expect((await send(url, '/api/v1/labels')).body).toBe(
      'bad Basic [hidden] [hidden] [hidden] token=[hidden]',
    );
  });

  it('are not in the message about a server that is down', async () => {
    const port = await freePort();
    const { source } = await forward({ servers: [withCredentials(`http://127.0.0.1:${port}`)] });
    await expect(source.describe()).rejects.toMatchObject({
      kind: 'unreachable',
      message: `Nothing answers at 127.0.0.1:${port} (ECONNREFUSED).`,
    });
  });

  it.each([
    [(url) => ({ servers: [url.replace('http://', 'ftp://me:hunter2@')] }), 'takes an HTTP or HTTPS URL'],
    [(url) => ({ scrapes: [url.replace('//', '//me:hunter2/x@')] }), 'percent-encode'],
    [(url) => ({ servers: [url], headers: ['Bearer hunter2'] }), "'Name: value'"],
    [(url) => ({ servers: [url], headers: ['Bearer hunter2: x'] }), 'one word'],
    [(url) => ({ servers: [url], headers: ['A: hunter2\r\nB: c'] }), 'one line'],
    [(url) => ({ servers: [withCredentials(url, 'hunter2')], headers: ['authorization: x'] }), 'given twice'],
    [() => ({ headers: ['A: hunter2'] }), 'needs --prometheus or --scrape'],
  ])('are not in usage error %#', async (options, message) => {
    const url = `http://127.0.0.1:${await freePort()}`;
    expect(() => forwarderFor(options(url))).toThrow(message);
    expect(() => forwarderFor(options(url))).not.toThrow('hunter2');
  });
});
