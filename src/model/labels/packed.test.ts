import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packLabels, unpackLabels } from './packed';

test('label sets cross between threads unchanged, with each text once', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.string({ maxLength: 1 }))), (sets) => {
      const packed = structuredClone(packLabels(sets));
      expect(unpackLabels(packed)).toEqual(sets);
      expect(packed.texts).toHaveLength(new Set(sets.flat()).size);
    }),
  );
});
