import type { Pacer } from './pacer';

/** Handling one label set takes about as long as this many samples. */
const WORK_PER_LABEL_SET = 50;
const WORK_PER_COMPARISON = 10;
const RUN_LENGTH = 512;

/** `items.map`, giving way to other tasks as it goes. */
export async function pacedMap<Item, Mapped>(
  items: readonly Item[],
  pacer: Pacer,
  map: (item: Item, index: number) => Mapped,
): Promise<Mapped[]> {
  const mapped: Mapped[] = [];
  for (let i = 0; i < items.length; i++) {
    mapped.push(map(items[i], i));
    if (pacer.due(WORK_PER_LABEL_SET)) await pacer.pause();
  }
  return mapped;
}

/** A stable `items.toSorted`, giving way to other tasks as it goes. */
export async function pacedSort<Item>(
  items: readonly Item[],
  pacer: Pacer,
  compare: (a: Item, b: Item) => number,
): Promise<Item[]> {
  if (items.length <= RUN_LENGTH) {
    if (pacer.due(items.length * WORK_PER_LABEL_SET)) await pacer.pause();
    return items.toSorted(compare);
  }
  const left = await pacedSort(items.slice(0, items.length >> 1), pacer, compare);
  const right = await pacedSort(items.slice(items.length >> 1), pacer, compare);
  const merged: Item[] = [];
  for (let i = 0, j = 0; merged.length < items.length;) {
    const takeLeft = j === right.length || (i < left.length && compare(left[i], right[j]) <= 0);
    merged.push(takeLeft ? left[i++] : right[j++]);
    if (pacer.due(WORK_PER_COMPARISON)) await pacer.pause();
  }
  return merged;
}
