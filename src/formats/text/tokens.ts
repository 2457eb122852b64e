import { parseFloatText } from '../../model/text/numbers';
import { SECOND } from '../../model/time/duration';
import { isBlank, type Cursor } from '../cursor';

/** Any other backslash is just a backslash. */
export function unescapeText(text: string, escapes = /\\([\\n"])/g): string {
  if (!text.includes('\\')) return text;
  return text.replace(escapes, (_, character: string) => (character === 'n' ? '\n' : character));
}

/** Takes a string in double quotes, if one starts here. */
export function readQuoted(cursor: Cursor): string | undefined {
  const { text, at } = cursor;
  if (text[at] !== '"') return undefined;
  let end = at + 1;
  while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
  if (end >= text.length) cursor.fail('syntax-error', 'This string has no closing quote.');
  cursor.at = end + 1;
  return unescapeText(text.slice(at + 1, end));
}

const [ZERO, POINT] = [0x30, 0x2e];
/** With at most this many digits, the digits and the power of ten are exact floats, so their quotient rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Reads the usual kind of number, such as `1027` or `0.25`, without making a string of it. NaN for any other. */
function readPlainDecimal(cursor: Cursor): number {
  const { text } = cursor;
  let whole = 0;
  let digits = 0;
  let beforePoint = -1;
  let at = cursor.at;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = whole * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && beforePoint < 0) beforePoint = digits;
    else if (isBlank(code)) break;
    else return NaN;
  }
  if (digits === 0 || digits > EXACT_DIGITS) return NaN;
  cursor.at = at;
  return beforePoint < 0 ? whole : whole / POWERS_OF_TEN[digits - beforePoint];
}

export function readNumber(cursor: Cursor, expected: string): number {
  const { at } = cursor;
  const plain = readPlainDecimal(cursor);
  return Number.isNaN(plain) ? (parseFloatText(cursor.word()) ?? cursor.expected(expected, at)) : plain;
}

/** Reads a number that punctuation may follow, as inside a histogram's braces. */
export function readInnerNumber(cursor: Cursor): number {
  const { at } = cursor;
  return parseFloatText(cursor.match(/[\w.+-]*/y) ?? '') ?? cursor.expected('a number', at);
}

export function readFinite(cursor: Cursor): number {
  const { at } = cursor;
  const time = readNumber(cursor, 'a timestamp');
  return Number.isFinite(time) ? time : cursor.expected('a timestamp', at);
}

export function readSeconds(cursor: Cursor): number {
  return Math.round(readFinite(cursor) * SECOND);
}

export function onlyDigits(text: string, from: number, to: number): boolean {
  for (let at = from; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code < ZERO || code > ZERO + 9) return false;
  }
  return true;
}
