import { expect, test } from 'vitest';
import { nameMatcher } from '../model/labels/matchers';
import { Pacer } from '../model/pacer';
import { parseQuery } from '../promql/parse';
import { cells, rangeOf } from './distribution.testing';
import { meanIn, viewOfResult } from './from-result';
import { printSum } from './load/query';
import { givesRates } from './per-second';

const ours = (form, func) =>
  printSum({ form, matchers: [nameMatcher('x')], over: { func, window: 40_000 }, mixedBounds: true });

test.each([
  ['sum by (le) (rate(x[5m]))', true],
  ['(irate(x[1m]) + rate(y[1m])) > 0', true],
  ['avg_over_time(job:x:rate5m[1h])', true],
  [ours('le', 'rate'), true],
  [ours('vmrange', 'rate'), true],
  [ours('vmrange', 'increase'), false],
  ['x', false],
  ['rate(x[5m]) * 60', false],
  ['increase(x[5m]) / 5', false],
  ['count by (le) (rate(x[5m]))', false],
  ['sum_over_time(job:x:rate5m[1h])', false],
])('%s gives rates: %s', (query, expected) => {
  expect(givesRates(parseQuery(query))).toBe(expected);
});

const result = rangeOf(
  [{ job: 'a', le: '1' }, [2, 2, 0, 0]],
  [{ job: 'a', le: '+Inf' }, [2, 2, 8, 8]],
  [{ job: 'b', le: '1' }, [null, null, null, 4]],
  [{ job: 'b', le: '+Inf' }, [null, null, null, 4]],
);

test("a result's total is the mean of its steps, to which its small multiples add up", async () => {
  const { whole, heatmaps } = await viewOfResult(result, { split: 'job', measure: 'rate' }, new Pacer());
  expect(cells(whole)).toEqual([
    [-Infinity, 1, 2],
    [1, Infinity, 4],
  ]);
  expect(heatmaps.map(({ total, measure }) => [total.total, measure])).toEqual([
    [5, 'rate'],
    [1, 'rate'],
  ]);
});

test('a range of time has the mean of its own steps', async () => {
  const view = await viewOfResult(result, { split: 'job', measure: 'rate' }, new Pacer());
  const [early, late] = [
    { start: 0, end: 30_000 },
    { start: 30_000, end: 60_000 },
  ];
  const totals = (panel) => [early, late].map((range) => meanIn(view, panel, range)?.total);
  expect(totals(undefined)).toEqual([2, 10]);
  expect(totals(view.heatmaps[1])).toEqual([undefined, 2]);
});

test.each([
  ['value', result, 'mean'],
  ['rate', result, 'rate'],
  ['value', rangeOf([{ le: '+Inf' }, [3]]), 'value'],
])('the total of a %s is called a mean where it could pass for a sum', async (measure, drawn, expected) => {
  expect((await viewOfResult(drawn, { measure }, new Pacer())).totalMeasure).toBe(expected);
});
