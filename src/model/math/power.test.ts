import { expect, it } from 'vitest';
import { power } from './power';

// As a real Prometheus answers.
it.each([
  [10, -5, 1e-5],
  [10, -4, 1e-4],
  [1.1, 10, 2.593742460100002],
  [-2, 3, -8],
  [2, -1074, 5e-324],
  [2, 1024, Infinity],
  [-0, -1, -Infinity],
  [NaN, 0, 1],
  [1, NaN, 1],
  [-1, Infinity, 1],
  [-8, 1 / 3, NaN],
])('%d ^ %d is %d', (base, exponent, result) => expect(power(base, exponent)).toBe(result));
