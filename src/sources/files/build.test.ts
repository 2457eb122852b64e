import { expect, it } from 'vitest';
import { build } from './build';
import { newEntry } from './entries';

const entry = (name, text) => newEntry({ name, modified: 0, content: new Blob([text]) }, 'unsaved');
const change = (before, entries, options = before.options) =>
  build(before, { entries, options }, new AbortController().signal, () => undefined);

it('reads the open files again only when their data may change', async () => {
  const open = await change({ entries: [], options: {} }, [
    entry('a', 'a 1\n'),
    { ...entry('b', 'b 1\n'), included: false },
  ]);
  const [used, unticked] = open.entries;
  const page = entry('page', '<html></html>');

  const refused = await change(open, [used, unticked, page]);
  expect(refused.source).toBe(open.source);
  expect(refused.entries.map(({ report }) => report?.refused)).toEqual([false, undefined, true]);
  expect((await change(open, [used])).source).toBe(open.source);

  const names = async (...args) =>
    (
      await (
        await change(open, ...args)
      ).source.labelValues('__name__', { selectors: [], range: { start: 0, end: 1 } })
    ).result;
  expect(await names([used, page, entry('c', 'c 1\n')])).toEqual(['a', 'c']);
  expect(await names([unticked])).toEqual([]);
  expect((await change(open, [used], { convertClassic: true })).source).not.toBe(open.source);
});
