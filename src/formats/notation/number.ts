import { parseFloatText } from '../../model/text/numbers';
import type { Cursor } from '../cursor';

const NUMBER = /[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|nan)/iy;

export function readNumber(cursor: Cursor, expected = 'a number'): number {
  const { at } = cursor;
  const text = cursor.match(NUMBER) ?? cursor.expected(expected);
  if (/nan/i.test(text)) return NaN;
  // As in PromQL, a whole number with a leading zero is octal.
  if (/^[+-]?0[0-7]+$/.test(text)) return parseInt(text, 8);
  return parseFloatText(text) ?? cursor.fail('This number is too large.', at);
}
