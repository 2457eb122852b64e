import type { Span } from './span';
import { strayByte } from './strings';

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

/** The character that an escape stands for, or what is wrong with it. */
function decodeEscape(escape: string, mark: string): string | { error: string } {
  const simple = escape === mark ? mark : SIMPLE_ESCAPES.get(escape);
  if (simple !== undefined) return simple;
  if (/^[uU]./.test(escape)) {
    const code = parseInt(escape.slice(1), 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    return { error: 'escape sequence is an invalid Unicode code point' };
  }
  if (/[xuU0-7]/.test(escape)) return { error: 'escape sequence has too few or wrong digits' };
  if (escape === '\n') return { error: 'unterminated quoted string' };
  return { error: `unknown escape sequence \\${escape}; for a backslash, write \\\\${escape}` };
}

/**
 * The value of a closed string literal as Go and PromQL write it: in double quotes, single quotes or backticks. A bad
 * escape is reported in Prometheus's words, with its span in the literal.
 */
export function unquote(literal: string, fail: (error: string, span: Span) => never): string {
  const mark = literal[0];
  const body = literal.slice(1, -1);
  if (mark === '`' || !body.includes('\\')) return body;
  return body.replace(ESCAPE, (whole, bytes: string | undefined, escape: string, offset: number) => {
    const decoded = bytes ? decodeBytes(bytes) : decodeEscape(escape, mark);
    const from = offset + 1;
    return typeof decoded === 'string' ? decoded : fail(decoded.error, { from, to: from + whole.length });
  });
}
