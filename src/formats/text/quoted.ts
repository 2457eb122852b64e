import type { Cursor } from '../cursor';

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
  if (end >= text.length) cursor.fail('This string has no closing quote.');
  cursor.at = end + 1;
  return unescapeText(text.slice(at + 1, end));
}
