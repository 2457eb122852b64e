// Whatever holds the samples, and however it hands them over, a source answers as it does over one Store.
import { setImmediate as nextTask } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { asking, storeOf } from '../../src/engine/engine.testing';
import { compareLabels } from '../../src/model/labels/labels';
import { nameMatcher } from '../../src/model/labels/matchers';
import { QueryError } from '../../src/model/query-error';
import { MINUTE } from '../../src/model/time/duration';
import { LocalSource } from '../../src/sources/local-source';
import { StorageStack } from '../../src/store/stack';
import { ALL_TIME } from '../../src/store/storage';
import { Store } from '../../src/store/store';
import { chooser } from './choices';
import { askSource } from './compare';
import { END, seededStore, START } from './data';
import { queryGenerator } from './queries';

const SEED = Number(process.env.SEED ?? 1);

/**
 * A storage with nothing optional, as if on disk. Its index knows no times, and each load takes a task and gives
 * copies of just the range that was asked for.
 */
function lazy(store, { batchSize = () => 1, onSelect = () => {}, onLoad = () => {} } = {}) {
  return {
    span: store.span,
    families: store.families,
    sampleInterval: () => store.sampleInterval(),
    async select(matchers, range, options) {
      await onSelect(range, options);
      const set = await store.select(matchers, options.labelsOnly ? range : ALL_TIME, options);
      const within = (time) => time >= range.start && time <= range.end;
      const copy = ({ length, times, values, histograms, staleTimes }) => {
        const kept = (column) => column?.filter((_, i) => i < length && within(times[i]));
        const columns = { times: kept(times), values: kept(values), histograms: kept(histograms) };
        return { ...columns, length: columns.times.length, staleTimes: staleTimes?.filter(within) };
      };
      async function loadBatch(indexes) {
        await nextTask();
        const batch = indexes.map((index) => copy(set.series[index].samples()));
        await onLoad(batch, options);
        return batch;
      }
      return {
        series: set.series.map(({ labels }) => ({ labels })),
        sampleCount: set.sampleCount,
        async *load(indexes) {
          for (const rest = [...indexes]; rest.length > 0;) yield loadBatch(rest.splice(0, batchSize()));
        },
      };
    },
  };
}

/** Deals each sample to a layer, by time or by chance. Later layers also get wrong ones for the same moment. */
function split(store, { random, pick }) {
  const layers = Array.from({ length: pick([2, 3, 5]) }, () => new Store());
  const anyFrom = (first) => first + Math.floor(random() * (layers.length - first));
  let layerAt;
  const write = (kind) => (labels, time, value) => {
    const at = layerAt(time);
    layers[at][kind](layers[at].series(labels), time, value);
    const later = layers[anyFrom(at + 1)];
    if (later && random() < 0.2) later[pick(['float', 'stale'])](later.series(labels), time, -1);
  };
  store.replay({
    series(labels) {
      const whole = anyFrom(0);
      const byTime = (time) => Math.floor((layers.length * (time - START)) / (END - START + MINUTE));
      layerAt = pick([() => whole, () => anyFrom(0), byTime]);
      return labels;
    },
    ...Object.fromEntries(['float', 'histogram', 'stale'].map((kind) => [kind, write(kind)])),
  });
  return layers;
}

/** No order of series is promised, and ties and the last digits of sums depend on it. So both sides get the same. */
function sorted(storage) {
  async function select(matchers, range, options) {
    const set = await storage.select(matchers, range, options);
    const order = [...set.series.keys()].sort((a, b) =>
      compareLabels(set.series[a].labels, set.series[b].labels),
    );
    const load = (indexes) => set.load(indexes.map((index) => order[index]));
    return { ...set, series: order.map((index) => set.series[index]), load };
  }
  return { select };
}

/** The series of an instant result, and annotations, come in an order that series without samples can change. */
async function answer(storage, request) {
  const reply = await askSource(new LocalSource(sorted(storage)), request);
  if (reply.data?.resultType === 'vector' && !request.ordered)
    reply.data.result.sort((a, b) => (JSON.stringify(a.metric) < JSON.stringify(b.metric) ? -1 : 1));
  return { ...reply, warnings: reply.warnings?.sort(), infos: reply.infos?.sort() };
}

async function listings(storage) {
  const source = new LocalSource(storage);
  const [range, counted] = [
    { start: END - 9 * MINUTE, end: END - 8 * MINUTE },
    { matchers: [nameMatcher('load')] },
  ];
  return [
    (await source.describe()).span,
    await source.series({ range, selectors: ['load', '{job="db"}'] }),
    await source.labelNames({ range }),
    await source.labelValues('instance', { range, limit: 3 }),
    await source.statistics(5),
    (await source.countValues('job', counted, 5)).toSorted((a, b) => a.count - b.count),
    await source.labelCardinality('cpu', counted),
  ];
}

const oddly = (store, { pick }) => lazy(store, { batchSize: () => pick([1, 2, 3, 7, 1000]) });

describe.each([
  ['a lazy storage with odd batch sizes', oddly],
  ['a stack of split data', (store, choices) => new StorageStack(split(store, choices), 'sample')],
  [
    'a stack of lazy storages and stacks',
    (store, choices) => {
      const [first, ...rest] = split(store, choices).map((layer) => oddly(layer, choices));
      return new StorageStack([first, new StorageStack(rest, 'sample')], 'sample');
    },
  ],
])('%s', (_, make) => {
  const store = seededStore(SEED);
  const storage = make(store, chooser(SEED));

  it('answers generated queries exactly as one Store does', async () => {
    const generate = queryGenerator(SEED, { latest: true });
    for (let i = 0; i < Number(process.env.QUERIES ?? 200); i++) {
      const request = generate();
      expect(await answer(storage, request), JSON.stringify(request)).toEqual(await answer(store, request));
    }
  });

  it('lists and counts as one Store does', async () => {
    expect(await listings(storage)).toEqual(await listings(store));
  });
});

describe('a stack', () => {
  it('takes a series whole from the first layer that ever has it, when told to', async () => {
    const layers = [storeOf(['a 1']), storeOf(['a 2x20', 'b 3x20'])];
    const [bySeries, bySample] = ['series', 'sample'].map((by) => asking(new StorageStack(layers, by)));
    expect(await bySeries.at(1, '{__name__=~"a|b"}')).toEqual({ a: 1, b: 3 });
    expect(await bySeries.at(20, '{__name__=~"a|b"}')).toEqual({ b: 3 });
    expect(await bySample.until(1, 'a')).toEqual({ a: [1, 2] });
  });

  it('has the metadata and exemplars of every layer, and a time axis if two scrapes make one', async () => {
    const layers = [storeOf(['a 1']), storeOf(['a _ 2'])];
    const exemplar = (time) => ({ labels: ['trace_id', 't'], value: 1, time });
    layers.forEach((layer, i) => {
      for (const family of ['a', `only${i}`])
        layer.metadata(family, { type: 'gauge', help: `${i}`, unit: '' });
      for (const time of [5, 2 - i]) layer.exemplar(0, exemplar(time));
    });
    const over = (...some) => new LocalSource(new StorageStack(some, 'sample'));
    const source = over(...layers, lazy(new Store()));
    const helps = [...(await source.metadata())].map(([family, { help }]) => `${family} ${help}`);
    expect(helps.sort()).toEqual(['a 0', 'only0 0', 'only1 1']);
    expect(await source.exemplars('a', ALL_TIME)).toEqual([
      { labels: ['__name__', 'a'], exemplars: [1, 2, 5].map(exemplar) },
    ]);
    expect(await source.describe()).toMatchObject({ singleScrape: false, sampleInterval: MINUTE });
    expect(await over(layers[0], storeOf(['b _ 1'])).describe()).toMatchObject({ singleScrape: true });
  });
});

describe('over a lazy storage', () => {
  const [SERIES, BATCH] = [60, 10];
  const many = (name, labels) =>
    Array.from({ length: SERIES }, (_, i) => `${name}{job="j", instance="${i}"${labels?.(i) ?? ''}} 0+1x30`);
  const store = storeOf([...many('m', (i) => `, le="${i % 2 ? '+Inf' : 1}"`), ...many('target_info')]);
  const grid = { start: 10 * MINUTE, end: 20 * MINUTE, step: MINUTE };
  const run = (query, hooks, signal) =>
    new LocalSource(lazy(store, { batchSize: () => BATCH, ...hooks })).range(query, grid, {}, signal);

  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');

  it.each([
    'sum(rate(m[5m]))',
    'max(timestamp(m) + m) + count(m unless m offset 1h)',
    'histogram_quantile(0.5, rate(m[5m]))',
    'topk(3, info(m))',
    'avg(max_over_time(deriv(m[5m])[10m:1m]))',
  ])('%s lets go of each batch', async (query) => {
    const loaded = [];
    let peak = 0;
    async function onLoad(batch) {
      loaded.push(...batch.map(({ values }) => new WeakRef(values)));
      // Whatever is not let go is still there when a selector's last batch comes.
      if (loaded.length % SERIES !== 0) return;
      await nextTask();
      collectGarbage();
      peak = Math.max(peak, loaded.filter((values) => values.deref()).length);
    }
    await run(query, { onLoad });
    expect(peak).toBeGreaterThanOrEqual(BATCH);
    expect(peak).toBeLessThanOrEqual(2 * BATCH + 2);
  });

  it.each([
    ['m', 5, 20],
    ['rate(m[2m] offset 3m)', 5, 17],
    ['timestamp(m @ 420)', 2, 7],
    ['max_over_time(rate(m[2m])[4m:1m])', 5, 20],
    ['rate(m[2m] smoothed)', 3, 25],
  ])('%s asks only for minutes %d to %d', async (query, start, end) => {
    const ranges = [];
    await run(query, { onSelect: (range) => ranges.push(range) });
    expect(ranges).toEqual([{ start: start * MINUTE, end: end * MINUTE }]);
  });

  it('loads nothing for a listing or a query that is too large, and no more than a limit needs', async () => {
    let batches = 0;
    const source = new LocalSource(lazy(store, { batchSize: () => BATCH, onLoad: () => batches++ }));
    await source.series({ range: grid });
    await source.statistics(5);
    await expect(source.instant('{job="j"}[10d:1s]', 0)).rejects.toMatchObject({ kind: 'limit' });
    expect(batches).toBe(0);
    expect((await source.instant('m[5m]', grid.end, { limit: 3 })).result.series).toHaveLength(3);
    expect(batches).toBe(1);
  });

  describe.each(['onSelect', 'onLoad'])('%s', (hook) => {
    it('stops at once, and tells the storage, even if that never answers', async () => {
      const controller = new AbortController();
      let told;
      const hang = (_, { signal }) => {
        told = signal;
        setImmediate(() => controller.abort('stopped'));
        return new Promise(() => {});
      };
      await expect(run('sum(rate(m[5m]))', { [hook]: hang }, controller.signal)).rejects.toBe('stopped');
      expect(told.aborted).toBe(true);
    });

    it('fails with the cause, at the selector', async () => {
      const failure = { kind: 'execution', message: 'chunks/000001 cannot be read.' };
      const fail = () => Promise.reject(new QueryError(failure.kind, failure.message));
      await expect(run('sum(m)', { [hook]: fail })).rejects.toMatchObject({
        ...failure,
        span: { from: 4, to: 5 },
      });
    });

    it('carries a warning once, at the selector', async () => {
      const { annotations } = await run('sum(m)', { [hook]: (_, { warn }) => warn('A chunk is damaged.') });
      expect(annotations).toEqual([
        { level: 'warning', message: 'A chunk is damaged.', span: { from: 4, to: 5 } },
      ]);
    });
  });

  it('carries a warning through a stack to a listing', async () => {
    const cut = lazy(store, { onSelect: (_, { warn }) => warn('The index is cut.') });
    const { annotations } = await new LocalSource(new StorageStack([cut], 'sample')).labelNames({
      range: grid,
    });
    expect(annotations).toEqual([{ level: 'warning', message: 'The index is cut.' }]);
  });
});
