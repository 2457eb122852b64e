import { expect, test } from 'vitest';
import { Pacer } from '../model/pacer';
import { cells, rangeOf } from './distribution.testing';
import { meanIn, viewOfResult } from './from-result';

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
