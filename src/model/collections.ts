export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** How many of the first `length` ascending numbers are at most `limit`: the index of the first one above it. */
export function countUpTo(sorted: ArrayLike<number>, limit: number, length = sorted.length): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the first `length` ascending numbers are below `limit`. */
export function countBelow(sorted: ArrayLike<number>, limit: number, length = sorted.length): number {
  let count = countUpTo(sorted, limit, length);
  while (count > 0 && sorted[count - 1] === limit) count--;
  return count;
}

/** Of an even number of values, the higher of the middle two. */
export function median(values: ArrayLike<number>): number | undefined {
  return new Float64Array(values).sort()[values.length >> 1];
}

/** The usual time from one of these times to the next. */
export function medianGap(times: readonly number[] | Float64Array): number | undefined {
  return median(times.slice(1).map((time, i) => time - times[i]));
}
