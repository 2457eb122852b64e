import { RE2JS } from 're2js';
import { errorMessage } from './strings';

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
  readonly groupNames: ReadonlyMap<string, number>;
  test(text: string): boolean;
  match(text: string): RegexMatch | undefined;
  /** Whether it would match a part of the text, were it not anchored. */
  testUnanchored(text: string): boolean;
}

const LITERAL = String.raw`(?:[^\\.+*?()|[\]{}^$]|\\[!-/:-@[-\x60{-~])*`;
const ONLY_LITERAL = new RegExp(`^${LITERAL}$`);
const LITERAL_WITH_WILDCARDS = new RegExp(String.raw`^(\.\*)?(${LITERAL})(\.\*)?$`);
const LONGEST_SHORTCUT = 2_000;

function unescapeLiteral(literal: string): string {
  return literal.replace(/\\(.)/g, '$1');
}

function literalAlternatives(pattern: string): string[] | undefined {
  // An escaped bar would split wrongly; it leaves a trailing backslash, which is no literal.
  const parts = pattern.split('|');
  const literal = (part: string) => part.length <= LONGEST_SHORTCUT && ONLY_LITERAL.test(part);
  return parts.every(literal) ? [...new Set(parts.map(unescapeLiteral))] : undefined;
}

function wildcardTest(pattern: string): ((text: string) => boolean) | undefined {
  if (pattern === '.+') return (text) => text !== '';
  const parts = pattern.length <= LONGEST_SHORTCUT ? LITERAL_WITH_WILDCARDS.exec(pattern) : null;
  if (!parts) return undefined;
  const literal = unescapeLiteral(parts[2]);
  if (parts[1] && parts[3]) return (text) => text.includes(literal);
  if (parts[1]) return (text) => text.endsWith(literal);
  return parts[3] ? (text) => text.startsWith(literal) : (text) => text === literal;
}

function wholeMatch(text: string): RegexMatch {
  return { groups: [text], spans: [[0, text.length]] };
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
    match: (text) => (test(text) ? wholeMatch(text) : undefined),
    testUnanchored: (text) => compileProgram(pattern).matcher(text).find(),
  };
}

function compileGeneral(pattern: string): Regex {
  const program = compileProgram(pattern);
  const groupCount = program.groupCount();
  return {
    pattern,
    literals: undefined,
    groupCount,
    groupNames: new Map(Object.entries<number>(program.namedGroups())),
    test: (text) => program.testExact(text),
    match(text) {
      const matcher = program.matcher(text);
      if (!matcher.matches()) return undefined;
      const spans = Array.from({ length: groupCount + 1 }, (_, group) =>
        matcher.start(group) < 0 ? undefined : ([matcher.start(group), matcher.end(group)] as const),
      );
      return { spans, groups: spans.map((span) => span && text.slice(span[0], span[1])) };
    },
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
