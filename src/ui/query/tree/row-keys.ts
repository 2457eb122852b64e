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
  let prefix = 0;
  while (prefix < shorter && before.headings[prefix] === headings[prefix]) prefix++;
  let suffix = 0;
  while (suffix < shorter - prefix && before.headings.at(-1 - suffix) === headings.at(-1 - suffix)) suffix++;
  if (prefix === headings.length && prefix === before.headings.length) return before;

  const free: (string | undefined)[] = before.headings.slice(prefix, before.headings.length - suffix);
  let highest = Math.max(0, ...before.keys);
  const keys = headings.map((heading, i) => {
    if (i < prefix) return before.keys[i];
    if (i >= headings.length - suffix) return before.keys[i + before.keys.length - headings.length];
    const at = free.indexOf(heading);
    if (at < 0) return ++highest;
    free[at] = undefined;
    return before.keys[prefix + at];
  });
  return { headings, keys };
}
