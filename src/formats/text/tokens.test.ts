import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Cursor } from '../cursor';
import { readNumber } from './tokens';

it('reads every decimal to the same float as JavaScript does', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^\d{0,10}\.?\d{1,10}$/), (text) => {
      expect(readNumber(new Cursor(`${text} 1`), 'a number')).toBe(Number(text));
    }),
    { numRuns: 3_000 },
  );
});

it('refuses a megabyte of digits with a letter after it, without hanging', () => {
  expect(() => readNumber(new Cursor(`${'1'.repeat(1e6)}x`), 'a number')).toThrow('Expected a number');
});

it.each(['.', '1.2.3', '1x', ''])('refuses %j', (text) => {
  expect(() => readNumber(new Cursor(text), 'a number')).toThrow('Expected a number');
});
