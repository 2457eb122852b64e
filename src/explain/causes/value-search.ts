import type { Matcher } from '../../model/labels/matchers';
import { compileRegex, escapeRegex, tryCompile } from '../../model/labels/regex';
import type { TimeRange } from '../../model/time/time';
import { printSelector } from '../../promql/print';
import type { Querier } from '../querier';
import { groupSizes, labelled } from '../queries';

/** How many values a label has in all of a query's series, which a subset of them cannot tell. */
export function countValues(query: string, name: string, querier: Querier): Promise<number> {
  const on = { keyword: 'on', labels: [name] } as const;
  return querier.count(labelled(groupSizes(query, on), on));
}

// A label can have more values than a source lists. It is then asked for those that resemble the one that was typed.

/** The patterns travel in an address, whose length proxies limit. */
const MAX_PATTERN_LENGTH = 2_000;

/** The values that a matcher lists: one for `=`, and several for a regex such as `a|b`. */
export function listedValues({ op, value }: Matcher): readonly string[] {
  return op === '=' ? [value] : op === '=~' ? (compileRegex(value).literals ?? []) : [];
}

/** The items of a value that is written as a list, with or without braces. */
export function commaSeparated(value: string): string[] {
  return value.replace(/^\{(.*)\}$/s, '$1').split(/\s*,\s*/);
}

/** The edit is in one half, or swaps the letters between the halves. That keeps the pattern far from quadratic. */
function oneEditFrom(letters: readonly string[]): string {
  if (letters.length < 2) return '.?.?';
  const [front, back] = [letters.slice(0, letters.length >> 1), letters.slice(letters.length >> 1)];
  const swapped = [...front.slice(0, -1), back[0], front.at(-1), ...back.slice(1)].join('');
  return `(?:${oneEditFrom(front)}${back.join('')}|${front.join('')}${oneEditFrom(back)}|${swapped})`;
}

/** For a value with a typo in it. */
export function mistypedPattern(text: string): string {
  return oneEditFrom(Array.from(text.trim(), escapeRegex));
}

/** For a value that was meant as a substring, a regex, a wildcard or a list. */
function loosePatterns({ value }: Matcher): string[] {
  const items = commaSeparated(value);
  const wildcard = escapeRegex(value).replaceAll('\\*', '.*');
  return [value, wildcard, ...items.map(escapeRegex)].filter(Boolean).map((one) => `.*(?:${one}).*`);
}

export interface FoundValues {
  /** All of the label's values, or of too many, some and those that resemble the matcher's. */
  readonly values: readonly string[];
  /** Too many even resemble it. */
  readonly partial: boolean;
}

/** The values of a matcher's label, among the series that the matchers `within` leave. */
export async function searchValues(
  matcher: Matcher,
  within: readonly Matcher[],
  range: TimeRange,
  querier: Querier,
): Promise<FoundValues> {
  const { name } = matcher;
  const list = (matchers: readonly Matcher[]) =>
    querier.labelValues(name, matchers.length > 0 ? printSelector(matchers) : undefined, range);
  const first = await list(within);
  if (!first.truncated) return { values: first.result, partial: false };
  const values = new Set(first.result);
  let partial = false;
  // Apart, so that the many that are loosely alike cannot crowd out the few that are close.
  for (const patterns of [listedValues(matcher).map(mistypedPattern), loosePatterns(matcher)]) {
    const either = [...new Set(patterns)].filter((one) => tryCompile(one)).join('|');
    if (either.length > MAX_PATTERN_LENGTH) partial = true;
    if (either === '' || either.length > MAX_PATTERN_LENGTH) continue;
    const { result, truncated } = await list([
      ...within,
      { name, op: '!=', value: '' },
      { name, op: '=~', value: `(?i)${either}` },
    ]);
    for (const value of result) values.add(value);
    partial ||= truncated;
  }
  return { values: [...values], partial };
}
