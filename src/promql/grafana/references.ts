import type { Span } from '../../model/text/span';

/** One `$x`, `${x}`, `${x:format}` or `[[x]]`. */
export interface Reference extends Span {
  readonly name: string;
  readonly format: string;
}

// A name cannot begin with a digit, so `$1` and `${1}` are left to label_replace.
const REFERENCE =
  /\$([a-zA-Z_]\w*)|\$\{([a-zA-Z_][\w.-]*)(?::([\w.:-]*))?\}|\[\[([a-zA-Z_][\w.-]*)(?::([\w.:-]*))?\]\]/g;

/** `offset` is where the text begins in its query. */
export function referencesIn(text: string, offset = 0): Reference[] {
  return Array.from(text.matchAll(REFERENCE), (match) => ({
    name: match[1] ?? match[2] ?? match[4],
    format: match[3] ?? match[5] ?? '',
    from: offset + match.index,
    to: offset + match.index + match[0].length,
  }));
}
