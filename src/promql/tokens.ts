import type { Span } from '../model/text/span';

export interface Token extends Span {
  readonly text: string;
}

const TOKEN =
  /#[^\r\n]*|"(?:[^"\\\n]+|\\[^])*"?|'(?:[^'\\\n]+|\\[^])*'?|`[^`]*`?|[\w.$]+|[=!<>]=|[=!]~|[<>]\/|[^ \t\r\n]/gu;

/** A rough split into comments, strings, words and symbols, for text that may not parse or is only a part of a query. */
export function tokensOf(text: string): Token[] {
  return Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
    text: token,
    from: index,
    to: index + token.length,
  }));
}

export function isComment({ text }: Token): boolean {
  return text.startsWith('#');
}

export function isOpening({ text }: Token): boolean {
  return text === '(' || text === '[' || text === '{';
}

export function isClosing({ text }: Token): boolean {
  return text === ')' || text === ']' || text === '}';
}

export function isString({ text }: Token): boolean {
  return /^["'`]/.test(text);
}
