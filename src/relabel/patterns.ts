import type { LabelEntry } from '../model/labels/labels';
import { compileRegex, escapeRegex, tryCompile, type Regex } from '../model/labels/regex';
import type { RelabelRule } from './rule';

/** Cuts a regex at each separator that stands outside every group and class. */
function splitPattern(pattern: string, separator: string): string[] {
  const pieces = [''];
  let depth = 0;
  for (const [token] of pattern.matchAll(/\\.|\[\^?\]?(?:\\.|\[:\^?\w+:\]|[^\]])*\]|./gsu)) {
    if (token === '(') depth++;
    if (token === ')') depth--;
    if (depth === 0 && token === separator) pieces.push('');
    else pieces[pieces.length - 1] += token;
  }
  return pieces;
}

export function hasAlternatives(pattern: string): boolean {
  return splitPattern(pattern, '|').length > 1;
}

/** The piece of a rule's regex that stands for each source label, when it divides that way. */
export function patternsBySource(
  { regex: pattern, separator }: RelabelRule,
  sources: readonly LabelEntry[],
): Regex[] | undefined {
  // Flags carry over from one piece to the next.
  if (hasAlternatives(pattern) || /\(\?[a-zA-Z-]+\)/.test(pattern)) return undefined;
  if (sources.some(([, value]) => value.includes(separator))) return undefined;
  const pieces = splitPattern(pattern, escapeRegex(separator)).map(tryCompile);
  return pieces.length === sources.length && pieces.every((piece) => piece !== undefined)
    ? pieces
    : undefined;
}

/** Whether the regex fails on the text only because it is anchored. */
export function matchesOnlyUnanchored(pattern: string, text: string): boolean {
  const regex = compileRegex(pattern);
  // One that matches the empty string is found in any text, which says nothing.
  return !regex.test(text) && !regex.test('') && regex.testUnanchored(text);
}
