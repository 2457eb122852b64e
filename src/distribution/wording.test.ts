import { expect, test } from 'vitest';
import { formatBounds, formatBucket, formatShare } from './wording';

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
