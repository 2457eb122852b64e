import { expect, test } from 'vitest';
import {
  formatBounds,
  formatBucket,
  formatShare,
  parseObjective,
  parseQuantiles,
  parseQuantity,
} from './text';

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

test.each([
  [1, 2.5, 'classic', '(1 s, 2.5 s]', 'between 1 s and 2.5 s'],
  [-Infinity, 0.005, 'classic', '(-Inf, 5 ms]', 'at most 5 ms'],
  [10, Infinity, 'custom', '(10 s, +Inf)', 'above 10 s'],
  [-2, -1, 'classic', '(-2 s, -1 s]', 'between -2 s and -1 s'],
  [-2, -1, 'exponential', '[-2 s, -1 s)', 'between -2 s and -1 s'],
  [-0.001, 0.001, 'exponential', '[-1 ms, 1 ms]', 'between -1 ms and 1 ms'],
  [-(2 ** -128), 2 ** -128, 'exponential', '[-2.9e-39, 2.9e-39]', 'within 2.9e-39 of zero'],
  [1.001, 1.0037, 'exponential', '(1.001 s, 1.004 s]', 'between 1.001 s and 1.004 s'],
])('the bucket from %d to %d, %s', (lower, upper, kind, bucket, bounds) => {
  expect(formatBucket({ lower, upper }, kind, 'seconds')).toBe(bucket);
  expect(formatBounds({ lower, upper }, 'seconds')).toBe(bounds);
});

test('a share is 100% only when it is all', () => {
  expect([1, 0.9999987, 0.9953, 0.8, 0.000123].map(formatShare)).toEqual([
    '100%',
    '99.99987%',
    '99.53%',
    '80%',
    '0.0123%',
  ]);
});
