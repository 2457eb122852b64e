import { expect, it } from 'vitest';
import { storeOf } from '../engine/engine.testing';
import { formatSeries } from '../model/labels/labels';
import { MINUTE } from '../model/time/duration';
import { Store } from '../store/store';
import { LocalSource } from './local-source';
import { SourceError } from './source-error';

const store = storeOf([
  'up{job="b"} 1 1 1',
  'up{job="a", zone="eu"} 1',
  'down{job="a"} _ _ 1',
  'empty{job="c"} _',
]);
const source = new LocalSource(store);
const range = { start: 0, end: 2 * MINUTE };

it('describes series over time, a single scrape and nothing', async () => {
  expect(await source.describe()).toEqual({
    live: false,
    span: range,
    singleScrape: false,
    sampleInterval: MINUTE,
    lookback: 5 * MINUTE,
    remote: false,
  });
  expect(await new LocalSource(storeOf(['a 1', 'b 1']), { live: true }).describe()).toMatchObject({
    live: true,
    singleScrape: true,
    sampleInterval: undefined,
  });
  expect(await new LocalSource(new Store()).describe()).toMatchObject({
    span: undefined,
    singleScrape: false,
  });
});

it('lists series once each, in order, within a range and a limit', async () => {
  const listed = async (filter) => {
    const { result, truncated } = await source.series({ range, ...filter });
    return [...result.map(formatSeries), truncated];
  };
  expect(await listed({ selectors: ['up', '{job="a"}'] })).toEqual([
    'down{job="a"}',
    'up{job="a", zone="eu"}',
    'up{job="b"}',
    false,
  ]);
  expect(await listed({ range: { start: 1, end: MINUTE } })).toEqual(['up{job="b"}', false]);
  expect(await listed({ limit: 1 })).toEqual(['down{job="a"}', true]);
});

it('lists label names and values', async () => {
  expect((await source.labelNames({ range })).result).toEqual(['__name__', 'job', 'zone']);
  expect((await source.labelValues('job', { range })).result).toEqual(['a', 'b']);
  expect((await source.labelValues('zone', { range, selectors: ['down'] })).result).toEqual([]);
});

it('counts only series that have samples', async () => {
  expect(await source.statistics(2)).toEqual({
    seriesCount: 3,
    seriesByMetric: [
      { name: 'up', count: 2 },
      { name: 'down', count: 1 },
    ],
    valuesByLabel: [
      { name: '__name__', count: 2 },
      { name: 'job', count: 2 },
    ],
  });
});

it("finds the exemplars of a query's selectors, within a range", async () => {
  const traced = storeOf(['a 1', 'b 1']);
  const exemplar = (time) => ({ labels: ['trace_id', 't'], value: 1, time });
  for (const name of ['a', 'b'])
    for (const time of [5, 50]) traced.exemplar(traced.series(['__name__', name]), exemplar(time));
  expect(await new LocalSource(traced).exemplars('sum(rate(a[5m])) / a', { start: 0, end: 9 })).toEqual([
    { labels: ['__name__', 'a'], exemplars: [exemplar(5)] },
  ]);
});

it.each([
  ['invalid', () => source.instant('sum(', 0)],
  ['invalid', () => source.instant('up', NaN)],
  ['invalid', () => source.range('up[5m]', { ...range, step: MINUTE })],
  ['invalid', () => source.range('up', { ...range, step: 0 })],
  ['invalid', () => source.range('up', { start: 1, end: 0, step: 1 })],
  ['invalid', () => source.series({ range, selectors: ['sum(up)'] })],
  ['execution', () => source.instant('up + on () up', 0)],
  ['limit', () => source.instant('up[100y:1ms]', 0)],
  ['limit', () => source.instant(`${'('.repeat(10_000)}1${')'.repeat(10_000)}`, 0)],
  ['unsupported', () => source.targets()],
])('fails with a SourceError of kind %s', async (kind, ask) => {
  const error = await ask().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SourceError);
  expect(error.kind).toBe(kind);
});

it("rejects with an aborted signal's reason", async () => {
  await expect(source.instant('up', 0, {}, AbortSignal.abort('stopped'))).rejects.toBe('stopped');
});
