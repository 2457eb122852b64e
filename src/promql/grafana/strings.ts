import type { SyntaxNode } from '@lezer/common';
import { callAround, textOf } from '../syntax';
import { referencesIn, type Reference } from './references';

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
