import type { SyntaxNode } from '@lezer/common';
import { parseFloatText } from '../../model/text/numbers';
import type { Span } from '../../model/text/span';
import { quote } from '../../model/text/strings';
import { unquote } from '../../model/text/unquote';
import { parseDuration, SECOND } from '../../model/time/duration';
import { invalid, requiredChild, textOf } from '../syntax';

function isClosed(literal: string): boolean {
  const plain = literal.startsWith('`') ? literal : literal.replace(/\\[^]/g, '_');
  return plain.length > 1 && plain.endsWith(plain[0]);
}

/** The value of a string literal, with Go's escapes. */
export function readString(text: string, span: Span): string {
  const literal = textOf(text, span);
  if (!isClosed(literal)) throw invalid(`unterminated ${literal[0] === '`' ? 'raw' : 'quoted'} string`, span);
  if (/[\ufffd\p{Cs}]/u.test(literal)) throw invalid('invalid UTF-8 rune', span);
  return unquote(literal, (message, { from, to }) => {
    throw invalid(message, { from: span.from + from, to: span.from + to });
  });
}

const MAX_INTEGER = 2n ** 63n - 1n;

/** As in Go, `0x` begins a hexadecimal integer and a plain `0` an octal one. */
function readPrefixedInteger(literal: string): number | undefined {
  const isOctal = /^0(_?[0-7])+$/.test(literal);
  if (!isOctal && !/^0x(_?[\da-f])+$/i.test(literal)) return undefined;
  const value = BigInt((isOctal ? `0o${literal}` : literal).replaceAll('_', ''));
  return value <= MAX_INTEGER ? Number(value) : undefined;
}

/** A number, or a duration in seconds. */
export function readNumber(text: string, node: SyntaxNode): { value: number; isDuration: boolean } {
  const literal = textOf(text, node);
  const value = readPrefixedInteger(literal) ?? parseFloatText(literal.replace(/(\d)_(?=\d)/g, '$1'));
  if (value !== undefined) return { value, isDuration: false };
  const duration = parseDuration(literal);
  if (duration !== undefined) return { value: duration / SECOND, isDuration: true };
  const suggestion = /^[\d.]+[a-df-wyz]/i.test(literal)
    ? '; a duration is whole numbers of y, w, d, h, m, s and ms in that order, up to 292y'
    : '';
  throw invalid(`bad number or duration syntax: ${quote(literal)}${suggestion}`, node);
}

/** The number in an `@` or a `fill`. */
export function readSignedNumber(text: string, parent: SyntaxNode): number {
  const { value } = readNumber(text, requiredChild(parent, 'Number'));
  const sign = parent.getChild('Sign');
  return sign && textOf(text, sign) === '-' ? -value : value;
}
