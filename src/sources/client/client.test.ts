import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Store } from '../../store/store';
import { LocalSource } from '../local-source';
import { SourceError } from '../source-error';
import { OverBudget, QueryClient } from './client';
import { AnswerWatcher } from './watcher';

const turn = () => new Promise((resolve) => setImmediate(() => setImmediate(resolve)));

/** A server that answers a query with its own text, when told to. */
async function heldServer() {
  const sent = [];
  const open = new Set();
  const instant = (query, ...rest) =>
    new Promise((resolve, reject) => {
      const end = (failure) => open.delete(call) && (failure ? reject(failure) : resolve(query));
      const call = { query, end };
      rest.at(-1).addEventListener('abort', () => end(rest.at(-1).reason));
      sent.push(query);
      open.add(call);
    });
  const client = await QueryClient.open({
    describe: async () => ({ remote: true }),
    instant,
    labelValues: instant,
  });
  const answer = async (query, failure = undefined) => {
    [...open].find((call) => call.query === query).end(failure);
    await turn();
  };
  return { client, sent, open, answer, background: client.with({ priority: 'background' }) };
}

const DOWN = new SourceError({ kind: 'unreachable', message: 'down' });
const requestFor = (query, moment = 0) => ({
  subject: ['test', query],
  moment,
  send: (client) => client.instant(`${query}@${moment}`, moment),
});

describe('the client', () => {
  it('keeps a place free for the user, and promotes a waiting request that the user comes to want', async () => {
    const { client, background, sent, answer } = await heldServer();
    for (const query of 'abcde') background.send(requestFor(query));
    await turn();
    expect(sent).toEqual(['a@0', 'b@0', 'c@0']);
    client.send(requestFor('e'));
    client.instant('f', 0);
    await turn();
    expect(sent.slice(3)).toEqual(['e@0']);
    for (const query of ['a@0', 'b@0', 'f']) await answer(query);
    expect(sent.slice(3)).toEqual(['e@0', 'f', 'd@0']);
  });

  it('lets completion past slow queries, and finishes earlier work before it starts later work', async () => {
    const { client, sent, answer } = await heldServer();
    const send = (name) => async (own) => [
      await own.instant(`${name}1`, 0),
      await own.instant(`${name}2`, 0),
    ];
    for (const name of 'abcd') client.send({ subject: [name], send: send(name) });
    client.labelValues('job', {});
    await turn();
    for (const query of ['job', 'b1', 'b2']) await answer(query);
    expect(sent).toEqual(['a1', 'b1', 'c1', 'job', 'b2', 'd1']);
  });

  it('answers, shares and cancels any mix of requests, with at most 4 at once', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(fc.nat(4), fc.nat(11)), { size: 'medium' }), async (steps) => {
        const { client, open, answer } = await heldServer();
        const asked = [];
        for (const [action, n] of steps) {
          if (action < 3) {
            const one = { query: `${n}@0`, stop: new AbortController(), got: undefined };
            const own = client.with({ signal: one.stop.signal, priority: action ? 'background' : undefined });
            (action === 2 ? own.send(requestFor(n)) : own.instant(one.query, 0)).then(
              (reply) => (one.got = reply),
              () => (one.got = 'cancelled'),
            );
            asked.push(one);
          } else if (action === 3 && !asked[n]?.got) asked[n]?.stop.abort();
          else if (open.size > 0) await answer([...open][n % open.size].query);
          await turn();
          const wanted = new Set(asked.filter(({ got }) => !got).map(({ query }) => query));
          const running = [...open].map(({ query }) => query);
          expect(running).toEqual([...new Set(running)].filter((query) => wanted.has(query)));
          expect(running.length).toBeLessThanOrEqual(4);
          expect(running.length).toBeGreaterThanOrEqual(Math.min(wanted.size, 3));
        }
        while (open.size > 0) await answer([...open][0].query);
        for (const { query, stop, got } of asked) expect(got).toBe(stop.signal.aborted ? 'cancelled' : query);
      }),
    ));

  it('keeps an answer, and a failure only while the request that met it is held', async () => {
    const { client, sent, answer } = await heldServer();
    const twice = async (own) =>
      own.instant('bad', 0).catch(() => own.instant('bad', 0).catch(() => 'neither'));
    const [good, around] = [client.instant('good', 0), client.send({ subject: ['twice'], send: twice })];
    await turn();
    await answer('good');
    await answer('bad', DOWN);
    expect([await good, await around, await client.instant('good', 0)]).toEqual(['good', 'neither', 'good']);
    client.send({ subject: ['twice'], send: twice });
    await turn();
    expect(sent).toEqual(['good', 'bad', 'bad']);
  });

  it('spends a budget on different requests only', async () => {
    const { client, sent } = await heldServer();
    const limited = client.withBudget(2);
    for (const query of 'aab') limited.instant(query, 0);
    await expect(limited.send(requestFor('c'))).rejects.toThrow(OverBudget);
    expect(sent).toEqual(['a', 'b']);
  });

  it('counts series and samples without fetching them', async () => {
    const store = new Store();
    for (const id of 'abc')
      for (const time of [1, 2]) store.float(store.series(['__name__', 'x', 'id', id]), time, 7);
    const client = await QueryClient.open(new LocalSource(store));
    expect(await client.checkSize('x # all', 2, { series: 3 })).toMatchObject({ count: 3, fits: true });
    expect(await client.checkSize('x[1m]', 2, { samples: 5 })).toMatchObject({ count: 6, fits: false });
    expect(await client.checkSize('y', 2)).toMatchObject({ count: 0, fits: true });
  });
});

it('a view is shown the last answer while it waits, but never another source’s', async () => {
  const { client, sent, open, answer } = await heldServer();
  const watcher = new AnswerWatcher(() => undefined);
  const draw = async (request, { serial = 0, stopped = false, ...options } = {}) => {
    const { value, commit } = watcher.read({ client, serial }, (ask) => ask(request, options));
    commit(stopped);
    await turn();
    return value;
  };
  await draw(requestFor('a'), { keepPrevious: true });
  await answer('a@0');
  expect(await draw(requestFor('a'), { keepPrevious: true })).toEqual({ value: 'a@0' });
  expect(await draw(requestFor('a', 1), { keepPrevious: true })).toMatchObject({
    stale: true,
    outdated: false,
  });
  expect(await draw(requestFor('b'), { keepPrevious: true })).toMatchObject({ value: 'a@0', outdated: true });
  expect(await draw(requestFor('b'), { keepPrevious: true, serial: 1 })).toBeUndefined();
  await answer('b@0', DOWN);
  expect((await draw(requestFor('b'))).failure.message).toBe('down');
  client.forget('failed');
  expect(await draw(requestFor('b'))).toBeUndefined();
  await draw(requestFor('b'), { stopped: true });
  expect([sent, open.size]).toEqual([['a@0', 'a@1', 'b@0', 'b@0'], 0]);
});
