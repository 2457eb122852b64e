import { expect, test } from 'vitest';
import { editDistance, nearest } from './nearest';

test('a swap of neighbours is one edit', () => {
  expect([editDistance('total', 'totla'), editDistance('kitten', 'sitting')]).toEqual([1, 3]);
});

test('suggests close words, nearest first, and no far ones', () => {
  expect(nearest('instnace', ['job', 'instances', 'Instance'])).toEqual(['Instance', 'instances']);
  expect(nearest('zone', ['job', 'pod'])).toEqual([]);
});
