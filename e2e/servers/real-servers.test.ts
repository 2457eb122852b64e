import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sameHistogram } from '../../src/model/histogram/equality';
import { CUSTOM_BUCKETS_SCHEMA, EMPTY_HISTOGRAM } from '../../src/model/histogram/histogram';
import { nativeQuantile } from '../../src/model/histogram/quantile';
import { labelsFromObject, metricName } from '../../src/model/labels/labels';
import { formatSelector } from '../../src/model/labels/matchers';
import { HttpSource } from '../../src/sources/http/http-source';
import { servers } from '../../src/sources/http/service';
import { Store } from '../../src/store/store';
import { startPrometheus, startVictoriaMetrics } from '../support/peers';
import { waitFor } from '../support/processes';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';

const STEP = 10_000;
const POINTS = 60;
/** Off every multiple of the step, so that a server that aligns steps shows it. */
const START = Math.floor(Date.now() / 60_000) * 60_000 - 30 * 60_000 + 1_250;
const END = START + (POINTS - 1) * STEP;
const range = { start: START, end: END };
const grid = { ...range, step: STEP };
const ODD_VALUE = 'a "b" \\ <i>+&%\nü';

function fill(store, labels, valueAt) {
  const ref = store.series(labelsFromObject(labels));
  for (let i = 0; i < POINTS; i++) {
    const value = valueAt(i);
    store[typeof value === 'number' ? 'float' : 'histogram'](ref, START + i * STEP, value);
  }
  return ref;
}

function floats() {
  const store = new Store();
  for (const n of [1, 2, 3]) fill(store, { __name__: 'jobs_total', n: String(n) }, (i) => n * i);
  const odd = JSON.parse('{"__name__": "odd.name", "__proto__": "x", "constructor": "y"}');
  fill(store, { ...odd, 'path/to.it_now': ODD_VALUE }, () => 5);
  return store;
}

const BACK_ENDS = [
  ['prometheus', () => startPrometheus({ routePrefix: '/inner' }), '/inner'],
  // With its cache on, as it usually runs.
  ['victoria-metrics', () => startVictoriaMetrics({ flags: ['-search.disableCache=false'] }), ''],
];

describe.each(BACK_ENDS)('%s', (program, start, prefix) => {
  describe.skipIf(missing(program))('as a source', () => {
    let server;
    let source;
    beforeAll(async () => {
      server = await start();
      source = new HttpSource({ url: server.url + prefix });
      await remoteWrite(server.url + prefix, floats());
      await waitFor('the samples', async () => {
        if (program === 'victoria-metrics') await fetch(`${server.url}/internal/force_flush`);
        return (await source.series({ range })).result.length === 4;
      });
    });
    afterAll(() => server?.stop());

    it('has a look-back only if it states one', async () => {
      expect((await source.describe()).lookback).toBe(program === 'prometheus' ? 300_000 : undefined);
    });

    it('gives each type of result', async () => {
      const at = async (query) => (await source.instant(query, END)).result;
      expect(await at('sum(jobs_total)')).toEqual({
        type: 'vector',
        time: END,
        samples: [{ labels: [], value: 354 }],
      });
      expect(await at('scalar(sum(jobs_total)) / 2')).toEqual({ type: 'scalar', time: END, value: 177 });
      expect(await at('scalar(nothing)')).toEqual({ type: 'scalar', time: END, value: NaN });
      expect(await at('"a"')).toEqual({ type: 'string', time: END, value: 'a' });
      expect(await at('nothing')).toEqual({ type: 'vector', time: END, samples: [] });
      const [{ times, values }] = (await at('jobs_total{n="2"}[15s]')).series;
      expect([[...times], [...values]]).toEqual([
        [END - STEP, END],
        [116, 118],
      ]);
    });

    it('gives a range at exactly the steps asked for', async () => {
      const { result, annotations } = await source.range('jobs_total{n="3"} > 5', grid);
      expect([result.grid, annotations]).toEqual([grid, []]);
      expect([...result.series[0].present]).toEqual(Array.from({ length: POINTS }, (_, i) => Number(i >= 2)));
      expect([...result.series[0].values.slice(2)]).toEqual(
        Array.from({ length: POINTS - 2 }, (_, i) => 3 * (i + 2)),
      );
    });

    it('takes 11,000 steps, and steps under a second', async () => {
      const { result } = await source.range('time()', { start: START, end: START + 10_999 * 7, step: 7 });
      expect(result.series[0].present.every(Boolean)).toBe(true);
      expect(result.series[0].values[10_999]).toBeCloseTo((START + 10_999 * 7) / 1000, 3);
    });

    it('keeps any label as text', async () => {
      const selector = formatSelector([{ name: 'path/to.it_now', op: '=', value: ODD_VALUE }]);
      const labels = [
        '__name__',
        'odd.name',
        '__proto__',
        'x',
        'constructor',
        'y',
        'path/to.it_now',
        ODD_VALUE,
      ];
      expect((await source.instant(selector, END)).result.samples).toEqual([{ labels, value: 5 }]);
      expect((await source.series({ range, selectors: [selector] })).result).toEqual([labels]);
      expect((await source.labelValues('path/to.it_now', { range })).result).toEqual([ODD_VALUE]);
    });

    it('lists within a range, and says when a list or a result is cut', async () => {
      const selectors = ['jobs_total'];
      expect((await source.labelNames({ range, selectors })).result).toEqual(['__name__', 'n']);
      expect(await source.labelValues('n', { range, limit: 3 })).toEqual({
        result: ['1', '2', '3'],
        annotations: [],
        truncated: false,
      });
      const longAgo = { start: START - 9e8, end: START - 8e8 };
      expect((await source.labelValues('n', { range: longAgo })).result).toEqual([]);
      for (const limit of [1, 2]) {
        for (const cut of [
          await source.labelValues('n', { range, limit }),
          await source.series({ range, selectors, limit }),
        ])
          expect([cut.result.length, cut.truncated, cut.annotations]).toEqual([limit, true, []]);
        const { result, annotations } = await source.range('jobs_total', grid, { limit });
        expect(result.series).toHaveLength(limit);
        expect(annotations).toEqual([{ level: 'warning', message: expect.stringContaining('truncated') }]);
      }
      expect((await source.instant('jobs_total', END, { limit: 3 })).annotations).toEqual([]);
    });

    it('gives statistics', async () => {
      // VictoriaMetrics counts the series of the present day.
      const today = new Store();
      for (const n of ['1', '2', '3', '4', '5'])
        today.float(today.series(['__name__', 'now', 'm', n]), Date.now(), 1);
      await remoteWrite(server.url + prefix, today);
      await waitFor('the series', async () => (await source.statistics(1)).seriesByMetric[0]?.count === 5);
      const statistics = await source.statistics(50_000);
      expect(statistics.seriesCount).toBe(
        statistics.seriesByMetric.reduce((sum, { count }) => sum + count, 0),
      );
      expect([statistics.seriesByMetric[0], statistics.valuesByLabel[0]]).toEqual([
        { name: 'now', count: 5 },
        { name: 'm', count: 5 },
      ]);
    });

    it('tells a query that does not parse from one that fails on the data', async () => {
      await expect(source.instant('sum(', END)).rejects.toMatchObject({ kind: 'invalid' });
      await expect(source.instant('jobs_total + on() jobs_total', END)).rejects.toMatchObject({
        kind: 'execution',
        message: expect.stringContaining('duplicate'),
      });
    });

    it('is found from a wrong path', async () => {
      const { kind, foundAt } = await servers.test({ url: `${server.url}${prefix}/alerts` });
      expect([kind, foundAt]).toEqual(['unreachable', server.url + prefix]);
    });

    if (program === 'victoria-metrics')
      it('takes extra parameters, and lacks a configuration', async () => {
        const narrowed = new HttpSource({ url: server.url, params: [['extra_label', 'n=2']] });
        expect((await narrowed.instant('sum(jobs_total)', END)).result.samples[0].value).toBe(118);
        await expect(source.configuration()).rejects.toMatchObject({ kind: 'unsupported' });
      });

    if (program === 'prometheus')
      it('places annotations and errors in the query', async () => {
        const query = '# é\nsum(rate({"odd.name", "é"!="😀"}[1m])) + quantile(2, jobs_total)';
        const { annotations } = await source.instant(query, END);
        expect(annotations.map(({ level, span }) => [level, query.slice(span.from, span.to)])).toEqual([
          ['warning', '2'],
          ['info', '{'],
        ]);
        await expect(source.instant('"é" + oops(1)', END)).rejects.toMatchObject({
          span: { from: 6, to: 10 },
        });
      });

    if (program === 'prometheus')
      it('reports its time-out, and a wrong path that nothing is near', async () => {
        const hasty = new HttpSource({ url: server.url + prefix, params: [['timeout', '0.000000001']] });
        await expect(hasty.range('jobs_total', grid)).rejects.toMatchObject({
          kind: 'limit',
          remedy: expect.stringContaining('fewer series'),
        });
        expect(await servers.test({ url: server.url })).toMatchObject({
          remedy: expect.stringContaining('route prefix'),
        });
      });
  });
});

describe.skipIf(missing('prometheus'))('native histograms from Prometheus', () => {
  const histogram = (layout, indexes, scale = 1) => {
    const counts = indexes.map((_, i) => (i + 2) * scale);
    const count = counts.reduce((a, b) => a + b, layout.zeroCount ?? 0) + (layout.negative?.counts[0] ?? 0);
    return { ...EMPTY_HISTOGRAM, ...layout, count, sum: count * 2, positive: { indexes, counts } };
  };
  const custom = (customValues) => ({ schema: CUSTOM_BUCKETS_SCHEMA, customValues });
  /** Each pair has the same bounds in the API. */
  const SHAPES = {
    doubling: [
      (n) => histogram({ schema: 0 }, [1, 2, 3], n),
      (n) => histogram(custom([1, 2, 4, 8]), [1, 2, 3], n),
    ],
    fine: [
      (n) => histogram({ schema: 1 }, [1, 2], n),
      (n) => histogram(custom([1, Math.SQRT2, 2]), [1, 2], n),
    ],
    cut: [
      (n) => histogram({ schema: -1, zeroThreshold: 0.1 }, [-1], n),
      (n) => histogram(custom([0.1, 0.25]), [1], n),
    ],
  };
  const wide = (schema) =>
    histogram(
      { schema, zeroThreshold: 1e-200, zeroCount: 3, negative: { indexes: [2], counts: [4] } },
      [-7, 1, 2, 3, 5, 30],
    );
  const SCHEMAS = [-4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8];
  let server;
  let source;

  beforeAll(async () => {
    const store = new Store();
    for (const [shape, [exponential, listed]] of Object.entries(SHAPES)) {
      fill(store, { __name__: 'exponential', shape }, (i) => exponential(i + 1));
      fill(store, { __name__: 'custom', shape }, (i) => listed(i + 1));
    }
    fill(store, { __name__: 'migrated' }, (i) => SHAPES.doubling[i < 20 ? 1 : 0](i + 1));
    for (const schema of SCHEMAS)
      fill(store, { __name__: 'wide', schema: String(schema) }, () => wide(schema));
    const ref = store.series(['__name__', 'custom', 'shape', 'cut']);
    store.exemplar(ref, { labels: ['trace_id', 'abc'], value: 0.2, time: END });
    server = await startPrometheus();
    source = new HttpSource({ url: server.url });
    await remoteWrite(server.url, store);
  });
  afterAll(() => server?.stop());

  it('come back as they were written, at every schema', async () => {
    for (const schema of SCHEMAS) {
      const [{ histogram: read }] = (await source.instant(`wide{schema="${schema}"}`, END)).result.samples;
      expect(sameHistogram(read, wide(schema)), `schema ${schema}`).toBe(true);
    }
  });

  it.each(Object.keys(SHAPES))('whose %s bounds fit both kinds are settled by asking', async (shape) => {
    const query = `{shape="${shape}"} # both metrics`;
    const replies = [
      await source.instant(query, END),
      await source.range(query, grid),
      await source.instant(`{shape="${shape}"}[1m]`, END),
    ];
    for (const { result, annotations } of replies) {
      expect(annotations).toEqual([]);
      expect(result.samples ?? result.series).toHaveLength(2);
      for (const { labels, histogram: one, histograms = [one] } of result.samples ?? result.series) {
        const kinds = new Set(
          histograms.map(({ schema }) => (schema === CUSTOM_BUCKETS_SCHEMA ? 'custom' : 'exponential')),
        );
        expect([...kinds]).toEqual([metricName(labels)]);
      }
    }
  });

  it.each(['rate(custom{shape="doubling"}[1m])', 'sum(exponential{shape="doubling"})', 'migrated'])(
    'of %s give the server’s own quantile at every step',
    async (query) => {
      const [{ histograms, present }] = (await source.range(query, grid)).result.series;
      const [{ values }] = (await source.range(`histogram_quantile(0.9, ${query})`, grid)).result.series;
      expect(present.filter(Boolean).length).toBeGreaterThanOrEqual(POINTS - 1);
      values.forEach(
        (value, i) => present[i] && expect(nativeQuantile(0.9, histograms[i]).value).toBeCloseTo(value, 10),
      );
    },
  );

  it('come with their exemplars', async () => {
    expect(await source.exemplars('rate(custom[1m])', range)).toEqual([
      {
        labels: ['__name__', 'custom', 'shape', 'cut'],
        exemplars: [{ labels: ['trace_id', 'abc'], value: 0.2, time: END }],
      },
    ]);
  });
});
