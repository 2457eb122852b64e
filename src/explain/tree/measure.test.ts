import { describe, expect, it } from 'vitest';
import { parseQuery } from '../../promql/parse';
import { LocalSource } from '../../sources/local-source';
import { toFailure } from '../../sources/source-error';
import { Store } from '../../store/store';
import { MAX_LISTED_SERIES } from './limits';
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
const HUGE = MAX_LISTED_SERIES.local + 5;
for (let id = 0; id < HUGE; id++) add(['__name__', 'huge', 'id', `${id}`], [60_000]);
for (let id = 0; id <= MAX_LISTED_SERIES.remote; id++) add(['__name__', 'gone', 'id', `${id}`], [-600_000]);
const source = new LocalSource(store);

/** Answers a survey's requests until it has no more. */
async function surveyed(query, plan = {}) {
  const nodes = buildTree(parseQuery(query));
  const answers = new Map();
  const sparklineGrid = { start: 0, end: 60_000, step: 30_000 };
  for (;;) {
    const wanted = new Map();
    const idOf = ({ moment, subject }) => `${moment}|${subject}`;
    const ask = (request) => answers.get(idOf(request)) ?? void wanted.set(idOf(request), request);
    const survey = new TreeMeasurer(ask, { time: 60_000, sparklineGrid, remote: false, ...plan });
    const facts = nodes.map((node) => survey.facts(node));
    if (wanted.size === 0)
      return { facts, asked: [...answers.keys()].map((id) => id.split('|')[1].replace(/ \d+ /, ' ')) };
    for (const [id, request] of wanted) {
      const sent = request.send(source, new AbortController().signal);
      answers.set(
        id,
        await sent.then(
          (value) => ({ value }),
          (error) => ({ failure: toFailure(error) }),
        ),
      );
    }
  }
}

describe.each([false, true])('a survey (remote: %s)', (remote) => {
  it('counts series and label values, in a range vector too', async () => {
    const { facts } = await surveyed('rate(a[5m]) * 2', { remote });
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
    expect((await surveyed(query, { remote })).facts[0]).toMatchObject({ dropped, added });
  });

  it('gives a huge selector its true count and no labels, unless it is wanted whole', async () => {
    const [root, selector] = (await surveyed('sum(huge)', { remote })).facts;
    expect([root.count, root.dropped, selector.count, selector.labels]).toEqual([
      1,
      undefined,
      HUGE,
      undefined,
    ]);
    expect((await surveyed('sum(huge)', { remote, unlimited: 'huge' })).facts[0].dropped).toEqual([
      '__name__',
      'id',
    ]);
  });

  it('evaluates what is inside a subquery at its last step', async () => {
    const { facts } = await surveyed('sum(a) + last_over_time(sum(a)[1m:30s] offset 20s)', { remote });
    const [root, now, , , subquery, then] = facts;
    expect([root, now, then].map(({ result }) => result.samples[0].value)).toEqual([186, 123, 63]);
    expect([now.time, subquery.time, then.time, then.steps]).toEqual([undefined, undefined, 30_000, 2]);
    expect([subquery, then].map(({ sparkline }) => sparkline.grid.end)).toEqual([40_000, 40_000]);
  });

  it('keeps `@ end()` at the time of the query', async () => {
    const { facts } = await surveyed('last_over_time(sum(a @ end())[1m:30s] offset 20s)', { remote });
    expect(facts.slice(0, 3).map(({ result }) => result.samples[0].value)).toEqual([123, 123, 123]);
  });

  it('blames a failure on the node where it starts', async () => {
    const { facts } = await surveyed('abs(owner / on (job) a)', { remote });
    expect(facts.map(({ failure, failsBelow }) => [!!failure, !!failsBelow])).toEqual([
      [true, true],
      [true, false],
      [false, false],
      [false, false],
    ]);
  });
});

it('asks a server only for counts of what is huge', async () => {
  const { asked } = await surveyed('sum(abs(huge))', { remote: true });
  expect(asked.toSorted()).toEqual([
    'count abs(huge)',
    'count huge',
    'count sum(abs(huge))',
    'instant sum(abs(huge))',
  ]);
});

it('counts a subquery before it fetches it, since its earlier steps may have more series', async () => {
  const { facts, asked } = await surveyed('max_over_time(gone[15m:1m])', { remote: true });
  expect(facts.map(({ count }) => count)).toEqual([2_001, 2_001, 0]);
  expect(asked.filter((subject) => subject.startsWith('instant'))).toEqual(['instant gone']);
});
