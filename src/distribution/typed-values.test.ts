import { expect, test } from 'vitest';
import { parseObjective, parseQuantiles, parseQuantity } from './typed-values';

test.each([
  ['p99.9 p50', [0.5, 0.999]],
  ['0.5, 99, 0.5', [0.5, 0.99]],
  ['p1', [0.01]],
  ['', []],
  ['p101', undefined],
  ['median', undefined],
])('the quantiles %j', (text, quantiles) => {
  expect(parseQuantiles(text)).toEqual(quantiles);
});

test.each([
  ['250 ms', 'seconds', 0.25],
  ['2s', 'milliseconds', 2000],
  ['1e-3', 'seconds', 0.001],
  ['1.5MiB', 'bytes', 1_572_864],
  ['-12k', 'none', -12_000],
  ['80%', 'ratio', 0.8],
  ['3 KiB', 'seconds', undefined],
  ['1 constructor', 'none', undefined],
])('the quantity %j in %s', (text, unit, value) => {
  expect(parseQuantity(text, unit)).toBe(value);
});

test('an objective is a share below 100%', () => {
  expect(['99.9%', '99.9', '0.999', '0.5 %'].map(parseObjective)).toEqual([0.999, 0.999, 0.999, 0.005]);
  expect(['100%', '1', '0', '', '90 99'].filter(parseObjective)).toEqual([]);
});
