import { expect, test } from 'vitest';
import { code, plainText, say } from './prose';

test('a string put in stays text, and only `code` sets one apart', () => {
  const text = '`<b>${x}</b>` *a*';
  const prose = say`No ${text} in ${say`${code(text)}.`}`;
  expect(prose).toEqual(['No ', text, ' in ', { kind: 'code', text }, '.']);
  expect([prose, text].map(plainText)).toEqual([`No ${text} in ${text}.`, text]);
});
