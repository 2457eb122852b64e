import { expect, test } from 'vitest';
import { formatCsv } from './csv';

test('numbers are exact, and text stays text in a spreadsheet', () => {
  expect(
    formatCsv([
      [-0.1, Infinity, 'plain'],
      ['=1+1', ' @x', 'a,"b"\n'],
    ]),
  ).toBe(`-0.1,+Inf,plain\n'=1+1,' @x,"a,""b""\n"\n`);
});
