import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compileRegex } from '../../model/labels/regex';
import { editDistance } from '../../model/text/nearest';
import { mistypedPattern } from './value-search';

it('the pattern for a mistyped value matches every value that is one edit away', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab.('), minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(text, fc.array(text, { minLength: 50, maxLength: 50 }), (typed, values) => {
      const near = values.filter((value) => editDistance(typed, value) <= 1);
      expect(near.filter(compileRegex(mistypedPattern(typed)).test)).toEqual(near);
    }),
  );
});
