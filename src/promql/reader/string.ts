import type { Span } from '../../model/span';
import { strayByte } from '../../model/strings';
import { textOf } from '../syntax';
import { invalid } from './invalid';

const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\' }),
);
const BYTE_ESCAPE = /\\x[\da-fA-F]{2}|\\[0-3][0-7]{2}/g;
const ESCAPE = new RegExp(
  String.raw`((?:${BYTE_ESCAPE.source})+)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])`,
  'gu',
);

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

function decodeBytes(escapes: string): string {
  const bytes = Uint8Array.from(escapes.match(BYTE_ESCAPE) ?? [], (escape) =>
    escape[1] === 'x' ? parseInt(escape.slice(2), 16) : parseInt(escape.slice(1), 8),
  );
  let decoded = '';
  for (let at = 0; at < bytes.length;) {
    const [character] = decoder.decode(bytes.subarray(at, at + 4));
    const encoded = encoder.encode(character);
    const valid = encoded.every((byte, i) => byte === bytes[at + i]);
    decoded += valid ? character : strayByte(bytes[at]);
    at += valid ? encoded.length : 1;
  }
  return decoded;
}

function decodeEscape(escape: string, mark: string, span: Span): string {
  const simple = escape === mark ? mark : SIMPLE_ESCAPES.get(escape);
  if (simple !== undefined) return simple;
  if (/^[uU]./.test(escape)) {
    const code = parseInt(escape.slice(1), 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    throw invalid('escape sequence is an invalid Unicode code point', span);
  }
  if (/[xuU0-7]/.test(escape)) throw invalid('escape sequence has too few or wrong digits', span);
  if (escape === '\n') throw invalid('unterminated quoted string', span);
  throw invalid(`unknown escape sequence \\${escape}; for a backslash, write \\\\${escape}`, span);
}

function isClosed(literal: string): boolean {
  const plain = literal.startsWith('`') ? literal : literal.replace(/\\[^]/g, '_');
  return plain.length > 1 && plain.endsWith(plain[0]);
}

/** The value of a string literal, with Go's escapes. */
export function readString(text: string, span: Span): string {
  const literal = textOf(text, span);
  const mark = literal[0];
  if (!isClosed(literal)) throw invalid(`unterminated ${mark === '`' ? 'raw' : 'quoted'} string`, span);
  if (/[\ufffd\p{Cs}]/u.test(literal)) throw invalid('invalid UTF-8 rune', span);
  const body = literal.slice(1, -1);
  if (mark === '`') return body;
  return body.replace(ESCAPE, (whole, bytes: string | undefined, escape: string, offset: number) => {
    const from = span.from + 1 + offset;
    return bytes ? decodeBytes(bytes) : decodeEscape(escape, mark, { from, to: from + whole.length });
  });
}
