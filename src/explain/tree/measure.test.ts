import { describe, expect, it } from 'vitest';
import { parseQuery } from '../../promql/parse';
import { maxFetchedSeries } from '../../sources/client/limits';
import { AnswerWatcher } from '../../sources/client/watcher';
import { LocalSource } from '../../sources/local-source';
import { Store } from '../../store/store';
import { clientOf } from '../shop.testing';
import { TreeMeasurer } from './measure';
import { buildTree } from './tree';

const store = new Store();
const add = (labels, times = [0, 30_000, 60_000]) => {
  const series = store.series(labels);
  for (const time of times) store.float(series, time, 1 + time / 1_000);
};
add(['__name__', 'a', 'job', 'api', 'pod', '1']);
add(['__name__', 'a', 'job', 'api', 'pod', '2']);
add(['__name__', 'a', 'canary', 'yes', 'job', 'db', 'pod', '3'], [0]);
add(['__name__', 'owner', 'job', 'api', 'team', 'web']);
const HUGE = maxFetchedSeries(false) + 5;
for (let id = 0; id < HUGE; id++) add(['__name__', 'huge', 'id', `${id}`], [60_000]);
for (let id = 0; id <= maxFetchedSeries(true); id++) add(['__name__', 'gone', 'id', `${id}`], [-600_000]);
const source = new LocalSource(store);

/** Measures a tree as the page does, until nothing more is asked for. */
async function measured(query, { remote = false, unlimited = undefined }) {
  const nodes = buildTree(parseQuery(query));
  const { client, log } = await clientOf(source, { info: { remote } });
  const options = { time: 60_000, sparklineGrid: { start: 0, end: 60_000, step: 30_000 }, remote, unlimited };
  let wake;
  const watcher = new AnswerWatcher(() => wake?.());
  for (;;) {
    const { value, waiting, commit } = watcher.read({ client, serial: 0 }, (ask) =>
      nodes.map((node) => new TreeMeasurer(ask, options).facts(node)),
    );
    if (!waiting) return { facts: value, asked: log.map(({ method, query }) => `${method} ${query}`) };
    await new Promise((resolve) => {
      wake = resolve;
      commit(false);
    });
  }
}

describe.each([false, true])('a measured tree (remote: %s)', (remote) => {
  it('counts series and label values, in a range vector too', async () => {
    const { facts } = await measured('rate(a[5m]) * 2', { remote });
    expect(facts.map((node) => node?.count)).toEqual([2, 2, 3, undefined]);
    expect(facts[2].labels.find(({ name }) => name === 'job').values).toEqual([
      { name: 'api', count: 2 },
      { name: 'db', count: 1 },
    ]);
    expect([...facts[2].sparkline.series.at(-1).values]).toEqual([1, 31, 61]);
  });

  it.each([
    ['sum by (job) (a)', ['__name__', 'canary', 'pod'], []],
    ['sum without (pod) (a)', ['__name__', 'pod'], []],
    ['a > 5', [], []],
    ['rate(a[5m])', ['__name__'], []],
    ['topk(1, a)', [], []],
    ['a{pod="1"} / on (job) owner', ['__name__', 'pod'], []],
    ['a * on (job) group_left (team) owner', ['__name__'], ['team']],
    ['owner * on (job) group_right () a', ['__name__'], []],
    ['a or owner', [], []],
    ['label_replace(a, "host", "$1", "pod", "(.*)")', [], ['host']],
  ])('sees that %s drops %j and adds %j', async (query, dropped, added) => {
    expect((await measured(query, { remote })).facts[0]).toMatchObject({ dropped, added });
  });

  it('gives a huge selector its true count and no labels, unless it is wanted whole', async () => {
    const [root, selector] = (await measured('sum(huge)', { remote })).facts;
    expect([root.count, root.dropped, selector.count, selector.labels]).toEqual([
      1,
      undefined,
      HUGE,
      undefined,
    ]);
    expect((await measured('sum(huge)', { remote, unlimited: 'huge' })).facts[0].dropped).toEqual([
      '__name__',
      'id',
    ]);
  });

  it('evaluates what is inside a subquery at its last step', async () => {
    const { facts } = await measured('sum(a) + last_over_time(sum(a)[1m:30s] offset 20s)', { remote });
    const [root, now, , , subquery, then] = facts;
    expect([root, now, then].map(({ result }) => result.samples[0].value)).toEqual([186, 123, 63]);
    expect([now.time, subquery.time, then.time, then.steps]).toEqual([undefined, undefined, 30_000, 2]);
    expect([subquery, then].map(({ sparkline }) => sparkline.grid.end)).toEqual([40_000, 40_000]);
  });

  it('keeps `@ end()` at the time of the query', async () => {
    const { facts } = await measured('last_over_time(sum(a @ end())[1m:30s] offset 20s)', { remote });
    expect(facts.slice(0, 3).map(({ result }) => result.samples[0].value)).toEqual([123, 123, 123]);
  });

  it('blames a failure on the node where it starts', async () => {
    const { facts } = await measured('abs(owner / on (job) a)', { remote });
    expect(facts.map(({ failure, failsBelow }) => [!!failure, !!failsBelow])).toEqual([
      [true, true],
      [true, false],
      [false, false],
      [false, false],
    ]);
  });
});

it('asks a server only for counts of what is huge', async () => {
  const { asked } = await measured('sum(abs(huge))', { remote: true });
  expect(asked.toSorted()).toEqual([
    'instant count(abs(huge))',
    'instant count(huge)',
    'instant count(sum(abs(huge)))',
    'instant sum(abs(huge))',
  ]);
});

it('counts a subquery before it fetches it, since its earlier steps may have more series', async () => {
  const { facts, asked } = await measured('max_over_time(gone[15m:1m])', { remote: true });
  expect(facts.map(({ count }) => count)).toEqual([2_001, 2_001, 0]);
  expect(asked.filter((subject) => /^instant (?!count)/.test(subject))).toEqual(['instant gone']);
});
