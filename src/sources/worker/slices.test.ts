import { expect, it } from 'vitest';
import { Store } from '../../store/store';
import { LocalSource } from '../local-source';
import { allSlices, slicesOf, withSlices } from './slices';

const store = new Store();
for (let id = 0; id < 6_000; id++) {
  const series = store.series(['__name__', 'x', 'id', `${id}`]);
  for (const time of [0, 1_000, 2_000]) store.float(series, time, id + time);
}
const source = new LocalSource(store);

it.each([
  ['an instant vector', () => source.instant('x', 2_000)],
  ['a range vector', () => source.instant('x[1m]', 2_000)],
  ['a range', () => source.range('x', { start: -1_000, end: 2_000, step: 1_000 })],
])('%s crosses in slices and is the same afterwards', async (_, ask) => {
  const { result } = await ask();
  const unsent = slicesOf(result);
  const slices = await allSlices(async () => structuredClone(unsent.next().value));
  expect(slices.length).toBeGreaterThan(1);
  const asText = (whole) => JSON.stringify(whole);
  expect(asText(withSlices(structuredClone(withSlices(result, [])), slices))).toBe(asText(result));
  expect(slices.flat().filter(({ values }) => values?.buffer.byteLength > values?.byteLength)).toEqual([]);
});

it.each(['1', '"text"', 'x{id="1"}'])('%s crosses whole', async (query) => {
  expect(slicesOf((await source.instant(query, 2_000)).result)).toBeUndefined();
});

it.each([0, 7, 8, 9, 16])('gathers %i slices in order', async (count) => {
  const slices = Array.from({ length: count }, (_, i) => [i]);
  const unsent = slices.values();
  expect(await allSlices(async () => unsent.next().value)).toEqual(slices);
});
