import { formatCount, quote, revealed } from '../model/strings';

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

const LONGEST_VALUE = 80;

export function shorten(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 1)}…` : text;
}

export function quoted(value: string): string {
  return quote(shorten(value));
}

export function shownRegex(pattern: string): string {
  return revealed(shorten(pattern)) || '""';
}

const MOST_LISTED = 3;

/** "a, b and c", or "a, b, c and 4 more". */
export function listed(names: readonly string[]): Phrase {
  const items = names.slice(0, MOST_LISTED).map((name) => say`${name}`);
  if (names.length > MOST_LISTED) items.push(say`${names.length - MOST_LISTED} more`);
  return items.flatMap((item, i) => (i === 0 ? item : [i === items.length - 1 ? ' and ' : ', ', ...item]));
}
