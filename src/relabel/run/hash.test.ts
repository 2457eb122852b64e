import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hashOf } from './hash';

test('the reused hasher agrees with a fresh one, on values of any length', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 600, size: 'max' }), (value) => {
      expect(hashOf(value)).toBe(createHash('md5').update(value).digest().readBigUInt64BE(8));
    }),
  );
});
