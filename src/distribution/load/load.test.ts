import { describe, expect, test } from 'vitest';
import { load } from '../../formats/load.testing';
import { formatLabels, getLabel } from '../../model/labels/labels';
import { oneOf } from '../../model/labels/matchers';
import { QueryClient } from '../../sources/client/client';
import { LocalSource } from '../../sources/local-source';
import { SourceError } from '../../sources/source-error';
import { estimateQuantile, shareUnder } from '../analysis/estimates';
import { assessLayout } from '../analysis/layout';
import { errorBudget } from '../analysis/slo';
import { diagnoseView } from '../diagnose';
import { cells } from '../distribution.testing';
import { heatmapCsv } from '../heatmap';
import { MAX_BUCKET_SERIES, MAX_GALLERY_SAMPLES, MAX_PANELS } from '../limits';
import { catalogueRequest, histogramRequest } from './catalogue';
import { loadView } from './load-view';
import { previewRequest, SampleBudget } from './preview';
import { printQuantile, printSum } from './query';
import { thresholdQueries } from './threshold-queries';
import { comparisonRequest, selectedTotal } from './totals';

const Inf = Infinity;
const T0 = 1_700_000_000_000;

/** Lines of `x_bucket` for `{bound: count}`, this many seconds in. */
const scrape = (seconds, buckets, labels = '') =>
  Object.entries(buckets)
    .map(([le, count]) => `x_bucket{${labels}le="${le}"} ${count} ${T0 + seconds * 1000}\n`)
    .join('');

async function open(text, { asServer = false } = {}) {
  const { store } = await load(text);
  const source = new LocalSource(store);
  const info = await source.describe();
  const { span } = info;
  if (asServer) source.describe = async () => ({ ...info, remote: true, sampleInterval: undefined });
  const client = await QueryClient.open(source);
  const optionsFor = async (options = {}, name = 'x') => ({
    metric: (await client.send(histogramRequest(name, span))).metric,
    filters: [],
    scrapes: asServer ? undefined : span,
    range: span,
    grid: { ...span, step: 15_000 },
    ...options,
  });
  return {
    source,
    find: (thorough = false) => client.send(catalogueRequest(span, thorough)),
    totalIn: async (view, range, panel) =>
      (await client.send(comparisonRequest(view, panel, [range])))[0].distribution.total,
    view: async (options, name) => loadView(client, await optionsFor(options, name)),
    preview: async (options, asked, budget) =>
      client.send(previewRequest(await optionsFor(options), asked, budget)),
    value: async (query, time) => (await source.instant(query, time)).result.samples[0].value,
  };
}

const timeline = ({ columns }) =>
  columns.map(({ start, end, distribution }) => [
    (start - T0) / 1000,
    (end - T0) / 1000,
    cells(distribution),
  ]);

describe('finding histograms', () => {
  const text = `load 15s
    request_seconds_bucket{le="+Inf"} 1
    rows_bucket{vmrange="1...2"} 1
    job:wait_seconds:rate5m{le="+Inf"} 1
    latency_seconds {{count:1 sum:1 buckets:[1]}}
    oddly.named {{count:1 sum:1 buckets:[1]}}
    free_bucket 3
    uptime_seconds 9
  `.replace('oddly.named', '{"oddly.named"}');

  test('needs no metadata, and is not misled by names', async () => {
    const { histograms } = await (await open(text)).find();
    expect(histograms.map(({ family, form, unit, gauge }) => [family, form, unit, gauge])).toEqual([
      ['job:wait_seconds:rate5m', 'le', 'seconds', true],
      ['latency_seconds', 'native', 'seconds', false],
      ['oddly.named', 'native', 'none', false],
      ['request_seconds', 'le', 'seconds', false],
      ['rows', 'vmrange', 'none', false],
    ]);
  });

  test('has nothing left to test on a server without native histograms', async () => {
    const { source, find } = await open(text, { asServer: true });
    source.instant = () => Promise.reject(new Error('unsupported function "histogram_count"'));
    expect((await find()).untested).toBe(0);
  });

  test('takes a recorded rate for a rate, and no other word for one', async () => {
    const names = ['job:a:rate5m', 'job:b:sum_irate', 'job:c:increase1h', 'job:generate_seconds_bucket:sum'];
    const { find, view } = await open(
      `load 15s\n${names.map((name) => `${name}{le="+Inf"} 1 2\n`).join('')}`,
    );
    expect((await find()).histograms.map(({ gauge, perSecond }) => [gauge, perSecond])).toEqual([
      [true, true],
      [true, true],
      [true, false],
      [false, false],
    ]);
    const { heatmaps, totalMeasure } = await view({}, names[0]);
    expect([heatmaps[0].measure, totalMeasure]).toEqual(['rate', 'rate']);
  });

  test('asks a server about unlikely names only when told to', async () => {
    const { find } = await open(text, { asServer: true });
    const [quick, thorough] = [await find(), await find(true)];
    expect([quick.histograms.length, quick.untested]).toEqual([4, 2]);
    expect([thorough.histograms.length, thorough.untested]).toEqual([5, 0]);
  });
});

describe('one scrape', () => {
  const text =
    scrape(0, { 1: 2, '+Inf': 3 }, 'a="=1+1",') +
    scrape(0, { 1: 0, 2: 4, '+Inf': 4 }, 'a="q\\"\\\\",__proto__="p",');

  test('has a column for each series, and their sum', async () => {
    const { method, heatmaps, whole } = await (await open(text)).view();
    expect(method).toBe('series');
    expect((await heatmapCsv(heatmaps[0])).split('\n')).toEqual([
      'x,lower,upper,count',
      '"x_bucket{__proto__=""p"", a=""q\\""\\\\""}",1,2,4',
      '"x_bucket{a=""=1+1""}",-Inf,1,2',
      '"x_bucket{a=""=1+1""}",1,+Inf,1',
      '',
    ]);
    expect(cells(whole.distribution)).toEqual([
      [-Inf, 1, 2],
      [1, Inf, 5],
    ]);
  });

  test('gives PromQL that agrees with a column, and with a sum of different layouts', async () => {
    const { view, value } = await open(text);
    const loaded = await view();
    const [heatmap] = loaded.heatmaps;
    for (const column of [...heatmap.columns, undefined]) {
      const { distribution, query, time } = selectedTotal(loaded, column && heatmap, column);
      expect(await value(printQuantile(query, 0.6), time)).toBe(estimateQuantile(distribution, 0.6).value);
    }
  });

  test('is filtered and split by any label', async () => {
    const { view } = await open(text);
    expect((await view({ filters: [oneOf('a', ['q"\\', '.*'])] })).whole.distribution.total).toBe(4);
    const { heatmaps } = await view({ split: '__proto__' });
    expect(heatmaps.map(({ labels, total }) => [formatLabels(labels), total.total])).toEqual([
      ['{}', 3],
      ['{__proto__="p"}', 4],
    ]);
  });
});

describe('a few scrapes', () => {
  test('two give one column, of exactly what was counted between them', async () => {
    const { heatmaps } = await (
      await open(scrape(0, { 1: 100, '+Inf': 200 }) + scrape(3600, { 1: 107, '+Inf': 210 }))
    ).view();
    expect(timeline(heatmaps[0])).toEqual([
      [
        0,
        3600,
        [
          [-Inf, 1, 7],
          [1, Inf, 3],
        ],
      ],
    ]);
  });

  test('irregular times give columns of their own widths, through a restart and a new layout', async () => {
    const { view, value } = await open(
      scrape(0, { 1: 5, 4: 9, '+Inf': 9 }) +
        scrape(7, { 1: 5, 4: 15, '+Inf': 15 }) +
        scrape(400, { 1: 0, 2: 1, 4: 3, '+Inf': 3 }) +
        scrape(431, { 1: 1, 2: 2, 4: 6, '+Inf': 6 }),
    );
    const loaded = await view();
    const [heatmap] = loaded.heatmaps;
    expect(timeline(heatmap)).toEqual([
      [0, 7, [[1, 4, 6]]],
      [
        7,
        400,
        [
          [1, 2, 1],
          [2, 4, 2],
        ],
      ],
      [
        400,
        431,
        [
          [-Inf, 1, 1],
          [2, 4, 2],
        ],
      ],
    ]);
    expect(cells(heatmap.total)).toEqual([
      [-Inf, 1, 1],
      [1, 4, 11],
    ]);
    const { distribution, query, time } = selectedTotal(loaded, heatmap, heatmap.columns[2]);
    expect(await value(printQuantile(query, 0.9), time)).toBeCloseTo(
      estimateQuantile(distribution, 0.9).value,
      9,
    );
  });

  test('targets scraped at slightly different times share columns', async () => {
    const text = [0, 1].flatMap((target) =>
      [0, 60, 120].map((at) => scrape(at + 5 * target, { '+Inf': at * (target + 1) }, `t="${target}",`)),
    );
    const { heatmaps } = await (await open(text.join(''))).view();
    expect(timeline(heatmaps[0])).toEqual([
      [5, 65, [[-Inf, Inf, 180]]],
      [65, 125, [[-Inf, Inf, 180]]],
    ]);
  });

  test('a gap stays a gap, and what was counted in it is in the total', async () => {
    const { view, totalIn } = await open(
      [0, 15, 30, 600, 615].map((at) => scrape(at, { '+Inf': at })).join(''),
    );
    const loaded = await view();
    expect(timeline(loaded.heatmaps[0]).map(([start, end]) => [start, end])).toEqual([
      [0, 15],
      [15, 30],
      [600, 615],
    ]);
    expect(loaded.whole.distribution.total).toBe(615);
    expect(diagnoseView(loaded)).toMatchObject([{ id: 'missed-scrapes' }]);
    expect(await totalIn(loaded, { start: T0, end: T0 + 30_000 })).toBe(30);
  });

  test('two ranges share no column, and either may lie outside the zoom', async () => {
    const { view, totalIn } = await open(
      [0, 60, 120, 180].map((at) => scrape(at, { '+Inf': at * at })).join(''),
    );
    const zoomed = await view({ range: { start: T0 + 130_000, end: T0 + 140_000 } });
    expect(timeline(zoomed.heatmaps[0])).toEqual([[120, 180, [[-Inf, Inf, 18_000]]]]);
    const total = (from, to) => totalIn(zoomed, { start: T0 + from, end: T0 + to });
    expect([await total(0, 80_000), await total(80_000, 180_000)]).toEqual([3600, 28_800]);
  });

  test('the heatmaps of series that lack the split label are compared apart for each label', async () => {
    const text = [0, 60].map(
      (at) => scrape(at, { '+Inf': at }, 'a="1",') + scrape(at, { '+Inf': 2 * at }, 'b="1",'),
    );
    const { view, totalIn } = await open(text.join(''));
    const totalWithout = async (split) => {
      const loaded = await view({ split });
      const unlabelled = loaded.heatmaps.find(({ labels }) => !getLabel(labels, split));
      return totalIn(loaded, { start: T0, end: T0 + 60_000 }, unlabelled);
    };
    expect([await totalWithout('a'), await totalWithout('b')]).toEqual([120, 60]);
  });

  test('a gauge histogram is drawn as it stands', async () => {
    const text = `# TYPE x gaugehistogram\n${[
      [9, 100],
      [2, 160],
    ]
      .map(([count, at]) => `x_bucket{le="+Inf"} ${count} ${T0 / 1000 + at}\n`)
      .join('')}# EOF\n`;
    const { heatmaps, whole } = await (await open(text)).view();
    expect(timeline(heatmaps[0])).toEqual([
      [40, 100, [[-Inf, Inf, 9]]],
      [100, 160, [[-Inf, Inf, 2]]],
    ]);
    expect(whole.distribution.total).toBe(2);
  });
});

describe('a range query', () => {
  const times = Array.from({ length: 21 }, (_, i) => i * 15);
  const text = times.map(
    (at) =>
      scrape(at, { 1: 10 * at, 4: 12 * at, '+Inf': 12 * at }, 'v="old",') +
      scrape(at, { 1: 0, 2: at, 4: 3 * at, '+Inf': 3 * at }, 'v="new",'),
  );
  const near = (rows) => rows.map(([lower, upper, count]) => [lower, upper, expect.closeTo(count, 9)]);

  test('never sums different layouts into nonsense, and keeps each when split', async () => {
    const { view, value } = await open(text.join(''), { asServer: true });
    const whole = await view();
    const last = whole.heatmaps[0].columns.at(-1);
    expect(whole.query.over).toEqual({ func: 'rate', window: 60_000 });
    expect(cells(last.distribution)).toEqual(
      near([
        [-Inf, 1, 10],
        [1, 4, 5],
      ]),
    );
    const { query } = selectedTotal(whole, whole.heatmaps[0], last);
    expect(await value(printQuantile(query, 0.9), last.end)).toBeCloseTo(3.1, 9);
    const { heatmaps } = await view({ split: 'v' });
    expect(cells(heatmaps[0].columns.at(-1).distribution)).toEqual(
      near([
        [1, 2, 1],
        [2, 4, 2],
      ]),
    );
  });

  test('claims no overflow or unused buckets for a sum that the source made', async () => {
    const { whole } = await (await open(text.join(''), { asServer: true })).view();
    expect(assessLayout(whole.distribution)).toMatchObject({
      mixed: 'joined',
      diagnostics: [{ id: 'several-bucket-layouts' }],
      unused: undefined,
      better: undefined,
    });
  });

  test.each([
    [2, { filters: [oneOf('v', ['new'])] }],
    [3, { filters: [oneOf('v', ['new'])] }],
    [2, {}],
    [2, { split: 'v' }],
    [3, { acrossSeries: true }],
    [3, { acrossSeries: true, lifetime: true }],
  ])('gives PromQL for each figure of the threshold %d, with %j', async (threshold, request) => {
    const { view, value } = await open(text.join(''), { asServer: true });
    const { distribution, query, time } = selectedTotal(await view(request));
    const share = shareUnder(distribution, threshold);
    const { burnRate, left } = errorBudget(share, 0.9);
    const spellings = ['1', '2', '2.0', '4', '+Inf'];
    const queries = thresholdQueries({ query, distribution }, { threshold, objective: 0.9 }, spellings);
    const expected = {
      share: share.estimate,
      min: share.min,
      max: share.max,
      burnRate: burnRate.estimate,
      budgetLeft: left.estimate,
    };
    for (const [figure, query] of Object.entries(queries))
      expect(await value(query ?? queries.share, time), figure).toBeCloseTo(expected[figure], 9);
  });

  test('gives PromQL for the share of native histograms with different bounds', async () => {
    const { view, value } = await open(`load 1m
      x{v="old"} {{schema:-53 custom_values:[1 4] count:12 buckets:[10 2]}}
      x{v="new"} {{schema:-53 custom_values:[1 2 4] count:3 buckets:[0 1 2]}}
      x{v="idle"} {{schema:-53 custom_values:[1 2 4] count:0}}\n`);
    const selection = selectedTotal(await view());
    const { share } = thresholdQueries(selection, { threshold: 2, objective: 0.9 }, []);
    expect(shareUnder(selection.distribution, 2).estimate).toBeCloseTo((10 + 2 / 3 + 1) / 15, 9);
    expect(await value(share, selection.time)).toBeCloseTo((10 + 2 / 3 + 1) / 15, 9);
  });

  test('adds up a scrape that has too many series for a column each', async () => {
    const count = MAX_BUCKET_SERIES / 2 + 1;
    const lines = Array.from({ length: count }, (_, n) => scrape(0, { 1: 2, '+Inf': 5 }, `n="${n}",`));
    const { summed, heatmaps, whole } = await (await open(lines.join(''))).view();
    expect([summed, heatmaps[0].columns.length]).toEqual([true, 1]);
    expect([...whole.distribution.counts]).toEqual([2 * count, 3 * count]);
  }, 30_000);

  test('keeps the busiest small multiples, and counts the rest in the whole', async () => {
    const many = Array.from({ length: MAX_PANELS + 2 }, (_, n) =>
      [0, 15, 30].map((at) => scrape(at, { '+Inf': 1000 + at * n }, `n="${n}",`)),
    );
    const { heatmaps, omitted, whole } = await (
      await open(many.flat().join(''), { asServer: true })
    ).view({ split: 'n' });
    expect([heatmaps.length, omitted]).toEqual([MAX_PANELS, 2]);
    expect(Math.min(...heatmaps.map(({ labels }) => Number(labels[1])))).toBe(2);
    expect(whole.distribution.total).toBeGreaterThan(
      heatmaps.reduce((sum, { total }) => sum + total.total, 0),
    );
  });
});

describe.each([
  ['in a file', false],
  ['on a server', true],
])('%s', (_, asServer) => {
  const times = Array.from({ length: 21 }, (_, i) => i * 15);
  // Each gains one observation a second. One is far ahead, and the other restarts after 150 s.
  const text = times
    .map(
      (at) =>
        scrape(at, { '+Inf': 5000 + at }, 'v="ahead",') +
        scrape(at, { '+Inf': at > 150 ? at - 150 : 100 + at }, 'v="restarted",'),
    )
    .join('');

  test('a counter reset marks one column, of the heatmaps that it is in', async () => {
    const { view } = await open(text, { asServer });
    const marked = async (request) =>
      (await view({ withLosses: true, ...request })).heatmaps.map(({ columns }) =>
        columns.filter(({ reset }) => reset).map(({ end }) => (end - T0) / 1000),
      );
    expect(await marked({})).toEqual([[165]]);
    expect(await marked({ split: 'v' })).toEqual([[], [165]]);
    expect(await marked({ gauge: true })).toEqual([[]]);
  });

  test.each([
    ['le', (count) => `x_bucket{v="V",le="+Inf"} ${count}`],
    ['vmrange', (count) => `x_bucket{v="V",vmrange="1...2"} ${count}`],
    ['native', (count) => `x{v="V"} ${count.replace(/\d+(?=x)/, '{{count:$& buckets:[$&]}}')}`],
  ])('what a new %s series had already counted is left out, and said to be', async (_, line) => {
    const series = { old: '900x20', late: '_x10 500x10', last: '_x20 7x0' };
    const lines = Object.entries(series).map(([name, counts]) =>
      line(counts.replace(/^_x(\d+)/, (_, absent) => '_ '.repeat(absent))).replace('V', name),
    );
    const { view } = await open(`load 15s\n${lines.join('\n')}\n`, { asServer });
    for (const request of [{}, { split: 'v' }, { acrossSeries: true }, { stepChosen: true }]) {
      const loaded = await view({ withLosses: true, ...request });
      expect([loaded.uncounted, loaded.whole.distribution.total]).toEqual([507, 0]);
      expect(diagnoseView(loaded).map(({ id }) => id)).toEqual(['no-observations', 'uncounted-observations']);
    }
    const range = { start: 180_000, end: 270_000 };
    expect((await view({ withLosses: true, range, grid: { ...range, step: 15_000 } })).uncounted).toBe(0);
    expect((await view({ withLosses: true, acrossSeries: true, lifetime: true })).uncounted).toBeFalsy();
  });

  test('a reset is one mark, though vmrange buckets come back one by one', async () => {
    const lines = times.flatMap((at) =>
      [165, 180]
        .filter((back) => at <= 150 || at >= back)
        .map((back) => `x_bucket{vmrange="${back}...${back + 1}"} ${at > 150 ? 1 : 9} ${T0 + at * 1000}\n`),
    );
    const { heatmaps } = await (await open(lines.join(''), { asServer })).view({ withLosses: true });
    expect(heatmaps[0].columns.filter(({ reset }) => reset).map(({ end }) => end - T0)).toEqual([165_000]);
  });

  test('a column for each series holds what it gained in the range, or else all that it has counted', async () => {
    const { view, value } = await open(text, { asServer });
    const request = { acrossSeries: true, range: { start: T0 + 120_000, end: T0 + 240_000 } };
    const totals = ({ heatmaps }) => heatmaps[0].columns.map(({ distribution }) => distribution.total);
    const gains = await view(request);
    expect(totals(gains)).toEqual([expect.closeTo(120, 9), expect.closeTo(120, 9)]);
    expect(await value(printSum(gains.whole.query), gains.whole.time)).toBeCloseTo(240, 2);
    expect(totals(await view({ ...request, lifetime: true }))).toEqual([5240, 90]);
  });

  test('a burst into a new vmrange bucket is in the cells and in the total', async () => {
    const { view } = await open(
      times
        .map((at) => {
          const line = (range, count) => `x_bucket{vmrange="${range}"} ${count} ${T0 + at * 1000}\n`;
          return line('1...2', 7000) + (at >= 150 ? line('8...9', 600) : '');
        })
        .join(''),
      { asServer },
    );
    const range = { start: T0 + 60_000, end: T0 + 300_000 };
    const { heatmaps, whole, uncounted } = await view({
      range,
      grid: { ...range, step: 15_000 },
      withLosses: true,
    });
    expect(uncounted).toBe(0);
    const [{ columns, measure }] = heatmaps;
    const drawn = columns.reduce((sum, { distribution }) => sum + distribution.total, 0);
    expect(drawn * (measure === 'rate' ? 15 : 1)).toBeCloseTo(600, 9);
    expect(cells(whole.distribution)).toEqual([[8, 9, 600]]);
  });
});

test('a server previews unasked only what is cheap and within the budget', async () => {
  const text = 'load 10s\nx_bucket{le="+Inf"} 0+1x60\nx_bucket{le="+Inf",pod="ended"} 1\n';
  const { preview, source } = await open(text, { asServer: true });
  const over = (days) => {
    const range = { start: 600_000 - days * 86_400_000, end: 600_000 };
    return { range, grid: { ...range, step: days * 864_000 } };
  };
  expect((await preview(over(1), false)).view.heatmaps).toHaveLength(1);
  // The one series that is left would fit, at 8,640 samples a day, read twice by each of two queries.
  expect((await preview(over(20), false)).withheld).toMatchObject({ series: 2, assumed: false });
  expect((await preview(over(20), true)).view.heatmaps).toHaveLength(1);
  expect((await (await open(text)).preview(over(20), false)).view).toBeDefined();
  const budget = new SampleBudget();
  budget.spend({ ...over(1), metric: { name: 'other' } }, MAX_GALLERY_SAMPLES);
  expect((await preview(over(1), false, budget)).view).toBeUndefined();
  expect((await preview(over(2), false, budget)).view).toBeDefined();
  source.series = () => Promise.reject(new SourceError({ kind: 'unsupported', message: 'forbidden' }));
  expect((await preview(over(3), false)).view).toBeDefined();
  source.series = () => Promise.reject(new SourceError({ kind: 'limit', message: 'too many series' }));
  expect((await preview(over(4), false)).withheld).toMatchObject({ truncated: true });
});
