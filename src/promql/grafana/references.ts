import type { SyntaxNode } from '@lezer/common';
import { escapeRegex } from '../../model/labels/regex';
import type { Span } from '../../model/text/span';
import { callAround, textOf } from '../syntax';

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

/** The variables in a string literal: not a capture group's name in `label_replace`, nor an escaped `$` in a regex. */
export function referencesInString(source: string, string: SyntaxNode): Reference[] {
  const references = referencesIn(textOf(source, string), string.from);
  if (references.length === 0) return references;
  const operator = string.parent?.getChild('MatchOperator');
  const call = operator ? undefined : callAround(source, string);
  const before = ({ from }: Reference) => source.slice(string.from, from);
  if (call?.parameter?.name === 'replacement') {
    const regex = call.args[4] ? textOf(source, call.args[4]) : '';
    const groups = new Set(Array.from(regex.matchAll(/\(\?P?<(\w+)>/g), (match) => match[1]));
    return references.filter((reference) => !groups.has(reference.name) && !before(reference).endsWith('$'));
  }
  const isRegex = operator ? textOf(source, operator).endsWith('~') : call?.parameter?.name === 'regex';
  const backslash = source[string.from] === '`' ? '\\' : '\\\\';
  const isEscaped = (text: string) => text.endsWith(backslash) && !text.endsWith(backslash + backslash);
  return references.filter((reference) => !isRegex || !isEscaped(before(reference)));
}

/** A dot matches itself too, so a host name can stay as it is and also serve in an `=` matcher. */
export function asRegex(value: string): string {
  return value.split('.').map(escapeRegex).join('.');
}

/** One value from those of a Grafana link, which repeats a variable for each choice, or gives it `$__all`. */
export function joinValues(values: readonly string[], name: string, query: string): string {
  if (values.includes('$__all')) return '';
  const chosen = [...new Set(values)];
  // As in Grafana, several choices are escaped unless the query names a format for them.
  const raw = chosen.length < 2 || referencesIn(query).some((one) => one.name === name && one.format);
  return (raw ? chosen : chosen.map(asRegex)).join('|');
}
