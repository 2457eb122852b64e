import type { Span } from '../text/span';
import type { Regex, RegexMatch } from './regex';

/** As in Go, a reference takes the longest name it can: `$1x` is the group "1x", not group 1 and an "x". */
const REFERENCE = /\$(?:\$|\{([\p{L}\p{Nd}_]+)\}|([\p{L}\p{Nd}_]+))/gu;

/** The groups that a reference names. A leading zero or ten digits make it a name rather than a number. */
export function groupsNamed(regex: Regex, name: string): readonly number[] {
  if (!/^(0|[1-9]\d{0,8})$/.test(name)) return regex.groupNames.get(name) ?? [];
  return Number(name) <= regex.groupCount ? [Number(name)] : [];
}

/**
 * Go's `Regexp.Expand`: `$1`, `${1}`, `$name`, `${name}` and `$$`. An unknown group is empty, and of several groups
 * with one name the first that took part counts.
 */
export function compileTemplate(template: string, regex: Regex): (match: RegexMatch) => string {
  let end = 0;
  const textUpTo = (at: number) => template.slice(end, at).replaceAll('$$', () => '$');
  const pieces = templateReferences(template).map(({ name, from, to }) => {
    const before = textUpTo(from);
    end = to;
    return { before, groups: groupsNamed(regex, name) };
  });
  const rest = textUpTo(template.length);
  return (match) => {
    let text = '';
    for (const { before, groups } of pieces) {
      const group = groups.find((one) => match.groups[one] !== undefined);
      text += group === undefined ? before : before + match.groups[group];
    }
    return text + rest;
  };
}

/** The groups that a template refers to, and where each reference stands in it. */
export function templateReferences(template: string): (Span & { readonly name: string })[] {
  return [...template.matchAll(REFERENCE)].flatMap(({ 0: text, 1: braced, 2: bare, index }) =>
    text === '$$' ? [] : [{ name: braced ?? bare, from: index, to: index + text.length }],
  );
}
