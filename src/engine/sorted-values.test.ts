import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SortedValues } from './sorted-values';

it('gives the quantile that sorting each stretch afresh would', () => {
  const values = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(NaN)), {
    minLength: 200,
    maxLength: 200,
  });
  const move = fc.constantFrom(0, 1, 1, 2, 70);
  fc.assert(
    fc.property(values, fc.array(fc.tuple(move, move)), (list, moves) => {
      const sorted = new SortedValues();
      let [first, end] = [0, 0];
      for (const [drop, take] of moves) {
        end = Math.min(end + take, list.length);
        first = Math.min(first + drop, end);
        if (first === end) continue;
        sorted.slideTo(Float64Array.from(list), first, end);
        const plain = list.slice(first, end).sort((a, b) => (a || 0) - (b || 0));
        const middle = (plain.length - 1) / 2;
        expect(sorted.quantile(0.5)).toBe((plain[Math.floor(middle)] + plain[Math.ceil(middle)]) / 2);
        expect(sorted.quantile(1)).toBe(plain.at(-1));
      }
    }),
  );
});
