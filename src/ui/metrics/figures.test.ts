import { expect, test } from 'vitest';
import { formatPercentOf } from './figures';

test.each([
  [0, 200, '0%'],
  [1, 2_000, '<0.1%'],
  [997, 10_000, '10%'],
  [199, 200, '>99%'],
  [200, 200, '100%'],
])('%i of %i is %s', (part, whole, text) => expect(formatPercentOf(part, whole)).toBe(text));
