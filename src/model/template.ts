import type { Regex, RegexMatch } from './regex';
import type { Span } from './span';

/** As in Go, a reference takes the longest name it can: `$1x` is the group "1x", not group 1 and an "x". */
const REFERENCE = /\$(?:\$|\{([\p{L}\p{Nd}_]+)\}|([\p{L}\p{Nd}_]+))/gu;

/** The group that a reference names. A leading zero or ten digits make it a name rather than a number. */
export function groupIndex(regex: Regex, name: string): number | undefined {
  return /^(0|[1-9]\d{0,8})$/.test(name) ? Number(name) : regex.groupNames.get(name);
}

/** Go's `Regexp.Expand`: `$1`, `${1}`, `$name`, `${name}` and `$$`. An unknown group is empty. */
export function expandTemplate(template: string, regex: Regex, match: RegexMatch): string {
  if (!template.includes('$')) return template;
  return template.replace(REFERENCE, (_, braced: string | undefined, bare: string | undefined) => {
    const name = braced ?? bare;
    if (name === undefined) return '$';
    return match.groups[groupIndex(regex, name) ?? -1] ?? '';
  });
}

/** The groups that a template refers to, and where each reference stands in it. */
export function templateReferences(template: string): (Span & { readonly name: string })[] {
  return [...template.matchAll(REFERENCE)].flatMap(({ 0: text, 1: braced, 2: bare, index }) =>
    text === '$$' ? [] : [{ name: braced ?? bare, from: index, to: index + text.length }],
  );
}
