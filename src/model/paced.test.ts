import { expect, it } from 'vitest';
import { pacedSort } from './paced';
import { Pacer } from './pacer';
import { seededRandom } from './random';

it.each([0, 3, 10_001])('sorts %i items stably', async (length) => {
  const random = seededRandom(length);
  const items = Array.from({ length }, (_, i) => Math.floor(random() * 50) + i / length);
  const byWholePart = (a, b) => Math.floor(a) - Math.floor(b);
  expect(await pacedSort(items, new Pacer(), byWholePart)).toEqual(items.toSorted(byWholePart));
});
