import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pacer } from '../pacer';
import { labelCardinalityIn } from './cardinality';
import { getLabel, labelsFrom, labelsKey, withLabel } from './labels';

test('a label’s cardinality is what dropping it from each series shows', async () => {
  // Values that are also names, to catch one being taken for the other.
  const name = fc.constantFrom('a', 'ab', 'b', '__proto__');
  const series = fc.array(fc.array(fc.tuple(name, name), { maxLength: 4 }).map(labelsFrom), {
    maxLength: 40,
  });
  await fc.assert(
    fc.asyncProperty(series, name, async (all, label) => {
      expect(await labelCardinalityIn(all, label, new Pacer())).toEqual({
        values: new Set(all.map((labels) => getLabel(labels, label)).filter(Boolean)).size,
        seriesWithout: new Set(all.map((labels) => labelsKey(withLabel(labels, label, '')))).size,
      });
    }),
  );
});
