export interface KeyedRows {
  readonly headings: readonly string[];
  readonly keys: readonly number[];
}

/**
 * Gives each row the key that it had before an edit. Headings repeat, so the unchanged rows at either end are paired
 * first: if a new row took the key of its like further down, React would move every row between them.
 */
export function rekey(before: KeyedRows, headings: readonly string[]): KeyedRows {
  const shorter = Math.min(before.headings.length, headings.length);
  let head = 0;
  while (head < shorter && before.headings[head] === headings[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.headings.at(-1 - tail) === headings.at(-1 - tail)) tail++;
  if (head === headings.length && head === before.headings.length) return before;

  const free: (string | undefined)[] = before.headings.slice(head, before.headings.length - tail);
  let highest = Math.max(0, ...before.keys);
  const keys = headings.map((heading, i) => {
    if (i < head) return before.keys[i];
    if (i >= headings.length - tail) return before.keys[i + before.keys.length - headings.length];
    const at = free.indexOf(heading);
    if (at < 0) return ++highest;
    free[at] = undefined;
    return before.keys[head + at];
  });
  return { headings, keys };
}
