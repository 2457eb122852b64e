import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rekey } from './row-keys';

const keyed = (text) => rekey({ headings: [], keys: [] }, text.split(' '));

test.each([
  ['+ a - b', '+ - a - b', [1, 5, 2, 3, 4]],
  ['+ - a - b', '+ a - b', [1, 3, 4, 5]],
  ['+ a b', '+ + a b c', [1, 4, 2, 3, 5]],
  ['sum rate a', 'sum rate b', [1, 2, 4]],
])('rows keep their keys from %s to %s', (before, after, keys) => {
  expect(rekey(keyed(before), after.split(' ')).keys).toEqual(keys);
});

test('keys are distinct, never pass to another heading, and rest when nothing changes', () => {
  const rows = fc.array(fc.constantFrom('+', 'sum', 'a'));
  fc.assert(
    fc.property(rows, rows, (first, second) => {
      const before = rekey({ headings: [], keys: [] }, first);
      const after = rekey(before, second);
      expect(new Set(after.keys).size).toBe(second.length);
      expect(after.keys.map((key, i) => first[before.keys.indexOf(key)] ?? second[i])).toEqual(second);
      expect(rekey(after, [...second])).toBe(after);
    }),
    { seed: 1 },
  );
});
