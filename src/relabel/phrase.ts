import { formatCount, quote, revealed } from '../model/text/strings';

/** Prose in which names and values are kept apart, so that a view can set them as code. */
export type Phrase = readonly (string | { readonly code: string })[];

/** A template tag: a string put in is code, and a number or another phrase is prose. */
export function say(prose: TemplateStringsArray, ...parts: (string | number | Phrase)[]): Phrase {
  return prose.flatMap((text, i): Phrase => {
    const part = parts[i] ?? [];
    if (typeof part === 'string') return [text, { code: part }];
    return typeof part === 'number' ? [text, formatCount(part)] : [text, ...part];
  });
}

const MAX_VALUE_LENGTH = 80;

export function shorten(text: string): string {
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH - 1)}…` : text;
}

export function quoted(value: string): string {
  return quote(shorten(value));
}

export function shownRegex(pattern: string): string {
  return revealed(shorten(pattern)) || '""';
}

const MAX_LISTED = 3;

/** "a, b and c", or "a, b, c and 4 more". */
export function listed(names: readonly string[]): Phrase {
  const items = names.slice(0, MAX_LISTED).map((name) => say`${name}`);
  if (names.length > MAX_LISTED) items.push(say`${names.length - MAX_LISTED} more`);
  return items.flatMap((item, i) => (i === 0 ? item : [i === items.length - 1 ? ' and ' : ', ', ...item]));
}
