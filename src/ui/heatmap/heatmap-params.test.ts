import { expect, test } from 'vitest';
import { withChanges } from '../shared/link';
import { displayParams, periodText, readComparison, readDisplay, readSlo } from './heatmap-params';

test('a display survives a link', () => {
  const display = {
    axis: 'symlog',
    by: 'density',
    scale: 'linear',
    normalize: false,
    quantiles: [0.5, 0.999],
    order: 'median',
    values: { lower: -Infinity, upper: 1e-7 },
    columns: { lower: 3, upper: 9 },
  };
  const link = withChanges(new URLSearchParams(), displayParams(display)).toString();
  expect(readDisplay(new URLSearchParams(link))).toEqual(display);
  expect(readDisplay(new URLSearchParams('quantiles=')).quantiles).toEqual([]);
});

test('compared ranges survive a link', () => {
  const [a, b] = [
    { start: 1000, end: 61_000 },
    { start: 1250, end: 1750 },
  ];
  expect(readComparison(new URLSearchParams({ a: periodText(a), b: periodText(b) }))).toEqual({
    a,
    b,
  });
});

test('values that make no sense are left unset', () => {
  const params = new URLSearchParams(
    'axis=x&values=2_1&quantiles=7x&threshold=NaN&objective=1&a=1_Inf&b=1_2',
  );
  expect(Object.values(readDisplay(params)).filter(Boolean)).toEqual([]);
  expect(readSlo(params)).toEqual({ threshold: undefined, objective: 0.99 });
  expect(readComparison(params)).toBeUndefined();
});
