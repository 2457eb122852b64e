import type { Span } from '../../model/text/span';
import { unquote } from '../../model/text/unquote';
import { textOf } from '../syntax';
import { invalid } from './invalid';

function isClosed(literal: string): boolean {
  const plain = literal.startsWith('`') ? literal : literal.replace(/\\[^]/g, '_');
  return plain.length > 1 && plain.endsWith(plain[0]);
}

/** The value of a string literal, with Go's escapes. */
export function readString(text: string, span: Span): string {
  const literal = textOf(text, span);
  if (!isClosed(literal)) throw invalid(`unterminated ${literal[0] === '`' ? 'raw' : 'quoted'} string`, span);
  if (/[\ufffd\p{Cs}]/u.test(literal)) throw invalid('invalid UTF-8 rune', span);
  return unquote(literal, (fault, { from, to }) => {
    throw invalid(fault, { from: span.from + from, to: span.from + to });
  });
}
