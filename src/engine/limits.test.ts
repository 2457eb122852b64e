import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE } from '../model/time/duration';
import { parseQuery } from '../promql/parse';
import { asking, storeOf } from './engine.testing';

const many = (count, points) => Array.from({ length: count }, (_, i) => `m{i="${i}"} ${points}`);
const store = storeOf([...many(1_000, '0+1x60'), `long{text="${'a'.repeat(5_000)}!"} 1`]);
const { engine, at, until } = asking(store);

describe('refuses, naming the limit', () => {
  const doubled = (times) =>
    times === 0 ? 'long' : `label_join(${doubled(times - 1)}, "text", "", "text", "text")`;
  it.each([
    ['steps', () => until(60, '1', 1), /3,600,001 steps, and the limit is 250,000/],
    ['subquery points', () => at(0, 'm[100y:1ms]'), /subquery points a series, and the limit is 1,000,000/],
    ['nested subqueries', () => at(0, 'rate(rate(m[10m:1ms])[10m:1m])'), /subquery points/],
    ['a result', () => until(60, 'm', 30), /points in memory, and the limit is 50,000,000/],
    ['a raw subquery', () => at(60, 'm[1h:10ms]'), /points in memory/],
    ['groups', () => until(60, 'count(sum by (i) (m))', 30), /points in memory/],
    [
      'work',
      () => until(60, 'sum(stddev_over_time(m[1h:100ms]))', 1_000),
      /sample reads, and the limit is 5,000,000,000/,
    ],
    ['a label', () => at(0, doubled(40)), /characters in a label value, and the limit is 1,000,000/],
  ])('%s', async (_, ask, message) => {
    await expect(ask()).rejects.toMatchObject({ kind: 'limit', message: expect.stringMatching(message) });
  });
});

it('aggregates more points than it could hold', async () => {
  const { '{}': counts } = await until(60, 'count(m)', 60);
  expect(counts.length * 1_000).toBeGreaterThan(50_000_000);
  expect(new Set(counts)).toEqual(new Set([1_000]));
});

it('runs a rule of 500 terms', async () => {
  const terms = Array.from({ length: 500 }, (_, i) => `m{i="${i}"} > ${i % 2 === 0 ? 0 : 100}`);
  expect(Object.keys(await until(60, terms.join(' or ')))).toHaveLength(250);
  expect(await at(1, `sum(${Array(900).fill('m{i="0"}').join(' + ')})`)).toEqual({ '{}': 900 });
});

it('is not held up by a regex that backtracks elsewhere', async () => {
  expect(await at(0, 'long{text=~"(a+)+$"}')).toEqual({});
  expect(await at(0, 'count by (b) (label_replace(long, "b", "$1", "text", "(a+)+$"))')).toEqual({ '{}': 1 });
});

it('keeps a bounded number of warnings', async () => {
  const query = 'histogram_quantile(0.5, label_replace(m, "le", "x$1", "i", "(.*)"))';
  const { annotations } = await engine.instant(parseQuery(query), 0);
  expect(annotations).toHaveLength(101);
  expect(annotations.at(-1).message).toBe('more annotations omitted');
});

it.each([
  ['many series', 'sum(rate(m[5m:1s]) + rate(m[5m:1s]))'],
  ['one long series', 'mad_over_time(m{i="1"}[1h:100ms])'],
])('stops inside a query on %s, and answers others meanwhile', async (_, query) => {
  const controller = new AbortController();
  const grid = { start: HOUR, end: HOUR + 20 * MINUTE, step: 100 };
  const running = engine.range(parseQuery(query), grid, { signal: controller.signal });
  await new Promise(setImmediate);
  expect(await at(2, 'sum(m)')).toEqual({ '{}': 2_000 });
  controller.abort(new Error('stopped'));
  await expect(running).rejects.toThrow('stopped');
  expect(await at(3, 'sum(m)')).toEqual({ '{}': 3_000 });
});
