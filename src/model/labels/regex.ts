import { RE2JS } from 're2js';
import { errorMessage } from '../text/strings';

export class RegexError extends Error {}

export interface RegexMatch {
  /** Group 0 is the whole match; a group that took no part is `undefined`. */
  readonly groups: readonly (string | undefined)[];
  /** Where each group lies in the text. */
  readonly spans: readonly (readonly [from: number, to: number] | undefined)[];
}

/** An RE2 expression as Prometheus uses it: anchored at both ends, with `.` matching a newline. */
export interface Regex {
  readonly pattern: string;
  /** Every string that it matches, when it is only an alternation of literals. */
  readonly literals: readonly string[] | undefined;
  readonly groupCount: number;
  /** The groups that have each name; Go lets several share one. */
  readonly groupNames: ReadonlyMap<string, readonly number[]>;
  test(text: string): boolean;
  match(text: string): RegexMatch | undefined;
  /** Whether it would match a part of the text, were it not anchored. */
  testUnanchored(text: string): boolean;
}

const LITERAL = String.raw`(?:[^\\.+*?()|[\]{}^$]|\\[!-/:-@[-\x60{-~])*`;
const ONLY_LITERAL = new RegExp(`^${LITERAL}$`);
const LITERAL_WITH_WILDCARDS = new RegExp(String.raw`^(\.\*)?(${LITERAL})(\.\*)?$`);
const ONE_GROUP = new RegExp(String.raw`^(${LITERAL})\(\.([*+])\)(${LITERAL})$`);
const MAX_SHORTCUT_LENGTH = 2_000;

function unescapeLiteral(literal: string): string {
  return literal.replace(/\\(.)/g, '$1');
}

function literalAlternatives(pattern: string): string[] | undefined {
  // An escaped bar would split wrongly; it leaves a trailing backslash, which is no literal.
  const parts = pattern.split('|');
  const literal = (part: string) => part.length <= MAX_SHORTCUT_LENGTH && ONLY_LITERAL.test(part);
  return parts.every(literal) ? [...new Set(parts.map(unescapeLiteral))] : undefined;
}

function wildcardTest(pattern: string): ((text: string) => boolean) | undefined {
  if (pattern === '.+') return (text) => text !== '';
  const parts = pattern.length <= MAX_SHORTCUT_LENGTH ? LITERAL_WITH_WILDCARDS.exec(pattern) : null;
  if (!parts) return undefined;
  const literal = unescapeLiteral(parts[2]);
  if (parts[1] && parts[3]) return (text) => text.includes(literal);
  if (parts[1]) return (text) => text.endsWith(literal);
  return parts[3] ? (text) => text.startsWith(literal) : (text) => text === literal;
}

/** `bounds` holds the start and the end of each group; they are negative for one that took no part. */
function matchAt(text: string, bounds: readonly number[]): RegexMatch {
  const spans: RegexMatch['spans'][number][] = [];
  for (let i = 0; i < bounds.length; i += 2)
    spans.push(bounds[i] < 0 ? undefined : [bounds[i], bounds[i + 1]]);
  return { spans, groups: spans.map((span) => span && text.slice(span[0], span[1])) };
}

function compileProgram(pattern: string): RE2JS {
  try {
    return RE2JS.compile(pattern, RE2JS.DOTALL);
  } catch (error) {
    // The library reports the pattern with its flags in front, which the user did not write.
    throw new RegexError(errorMessage(error).replace('`(?s)', '`'));
  }
}

function compileShortcut(pattern: string): Regex | undefined {
  const literals = literalAlternatives(pattern);
  const set = new Set(literals);
  const test = literals ? (text: string) => set.has(text) : wildcardTest(pattern);
  if (!test) return undefined;
  return {
    pattern,
    literals,
    groupCount: 0,
    groupNames: new Map(),
    test,
    match: (text) => (test(text) ? matchAt(text, [0, text.length]) : undefined),
    testUnanchored: (text) => compileProgram(pattern).matcher(text).find(),
  };
}

/** `(.*)`, the default of a relabeling rule, and the same with literals around it. */
function oneGroupMatch(pattern: string): Regex['match'] | undefined {
  const parts = pattern.length <= MAX_SHORTCUT_LENGTH ? ONE_GROUP.exec(pattern) : null;
  if (!parts) return undefined;
  const [before, after] = [parts[1], parts[3]].map(unescapeLiteral);
  const shortest = before.length + after.length + (parts[2] === '+' ? 1 : 0);
  return (text) =>
    text.length >= shortest && text.startsWith(before) && text.endsWith(after)
      ? matchAt(text, [0, text.length, before.length, text.length - after.length])
      : undefined;
}

/** Quoted text, an escape and a class, which are all passed over; or the opening of a named group. */
const TOKEN = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\(\?P?<(\w+)>/gs;

/** The library refuses a repeated group name, so repeats get stand-ins; `meant` leads back from those. */
function withDistinctNames(pattern: string): { source: string; meant: Map<string, string> } {
  const meant = new Map<string, string>();
  const source = pattern.replace(TOKEN, (token, name: string | undefined, at: number) => {
    if (name === undefined) return token;
    let distinct = name;
    while (meant.has(distinct)) distinct += `_${at}`;
    meant.set(distinct, name);
    return distinct === name ? token : `(?P<${distinct}>`;
  });
  return { source, meant };
}

/** Finds the groups in one pass, where the library's `Matcher` takes two. */
function anchoredMatch(source: string): Regex['match'] {
  const closed = source.replace(TOKEN, (token) => (/^\\Q(?!.*\\E$)/s.test(token) ? `${token}\\E` : token));
  let program: ReturnType<RE2JS['re2']> | undefined;
  return (text) => {
    program ??= compileProgram(`^(?:${closed})$`).re2();
    const bounds = program.findSubmatchIndex(text) as number[] | null;
    return bounds ? matchAt(text, bounds) : undefined;
  };
}

function compileGeneral(pattern: string): Regex {
  const { source, meant } = withDistinctNames(pattern);
  const program = compileProgram(source);
  const groupNames = new Map<string, number[]>();
  for (const [distinct, name] of meant)
    groupNames.set(name, [...(groupNames.get(name) ?? []), program.namedGroups()[distinct]]);
  return {
    pattern,
    literals: undefined,
    groupCount: program.groupCount(),
    groupNames,
    test: (text) => program.testExact(text),
    match: oneGroupMatch(pattern) ?? anchoredMatch(source),
    testUnanchored: (text) => program.matcher(text).find(),
  };
}

const CACHE_SIZE = 500;
const cache = new Map<string, Regex>();

/** Throws a `RegexError` for a pattern that Go would refuse. */
export function compileRegex(pattern: string): Regex {
  let regex = cache.get(pattern);
  if (!regex) {
    regex = compileShortcut(pattern) ?? compileGeneral(pattern);
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(pattern, regex);
  }
  return regex;
}

/** A pattern that matches this text and nothing else. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&');
}

/** A pattern that matches these texts and nothing else. */
export function anyOf(texts: readonly string[]): string {
  return texts.map(escapeRegex).join('|');
}

/** Nothing for text that is not a regex. */
export function tryCompile(pattern: string): Regex | undefined {
  try {
    return compileRegex(pattern);
  } catch (error) {
    if (error instanceof RegexError) return undefined;
    throw error;
  }
}
