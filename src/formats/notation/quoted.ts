import type { Cursor } from '../cursor';
import type { LabelSyntax } from '../series-name';

const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\' }),
);
const BYTE_ESCAPES = /(?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+/y;
const UNICODE_ESCAPE = /\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}/y;

function readEscape(cursor: Cursor, delimiter: string): string {
  const { at } = cursor;
  const bytes = cursor.match(BYTE_ESCAPES)?.split('\\').slice(1);
  if (bytes) {
    const values = bytes.map((byte) => (byte[0] === 'x' ? parseInt(byte.slice(1), 16) : parseInt(byte, 8)));
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(values));
  }
  const code = parseInt(cursor.match(UNICODE_ESCAPE)?.slice(2) ?? '', 16);
  if (code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff)) return String.fromCodePoint(code);
  const letter = cursor.text[at + 1];
  cursor.at = at + 2;
  const character = letter === delimiter ? letter : SIMPLE_ESCAPES.get(letter);
  return character ?? cursor.fail('This is not a valid escape. Write a backslash as \\\\.', at);
}

/** Strings as PromQL and Go write them: in double quotes, single quotes or backticks. */
export const PROMQL_LABELS: LabelSyntax = {
  string(cursor) {
    const { at } = cursor;
    const delimiter = cursor.match(/["'`]/y);
    if (delimiter === undefined) return undefined;
    const parts: string[] = [];
    let plainFrom = cursor.at;
    while (!cursor.take(delimiter)) {
      if (cursor.done) cursor.fail('This string has no closing quote.', at);
      if (delimiter !== '`' && cursor.sees('\\')) {
        parts.push(cursor.text.slice(plainFrom, cursor.at), readEscape(cursor, delimiter));
        plainFrom = cursor.at;
      } else cursor.at++;
    }
    return parts.join('') + cursor.text.slice(plainFrom, cursor.at - 1);
  },
};
