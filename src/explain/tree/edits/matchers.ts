import type { Matcher } from '../../../model/labels/matchers';
import { insertAt, type TextEdit } from '../../../model/text/span';
import type { MatcherNode, Selection } from '../../../promql/ast';
import { printMatcher } from '../../../promql/print';
import { isSelector } from '../../../promql/walk';
import type { LabelSummary } from '../label-summary';
import { selectorsUnder, type TreeNode } from '../tree';
import { removeItem } from './clauses';

/** Whether a matcher is the metric's name, written before the braces. */
function standsOutside({ from }: MatcherNode, { selectorSpan }: Selection): boolean {
  return from === selectorSpan.from;
}

export function matchersInBraces(selector: Selection): MatcherNode[] {
  return selector.matchers.filter((matcher) => !standsOutside(matcher, selector));
}

export function addMatcher(selector: Selection, matcher: Matcher, text: string): TextEdit[] {
  const printed = printMatcher(matcher);
  if (selector.matchers.some((other) => printMatcher(other) === printed)) return [];
  const last = matchersInBraces(selector).at(-1);
  if (last) return [insertAt(last.to, `, ${printed}`)];
  const { to } = selector.selectorSpan;
  if (text[to - 1] === '}') return [{ from: to - 1, to: to - 1, insert: printed }];
  return [{ from: to, to, insert: `{${printed}}` }];
}

export function removeMatcher(selector: Selection, matcher: MatcherNode, text: string): TextEdit[] {
  const inBraces = matchersInBraces(selector);
  if (inBraces.length > 1 || selector.matchers.length === 1) {
    return [removeItem(inBraces, inBraces.indexOf(matcher), text)];
  }
  return [{ from: selector.matchers[0].to, to: selector.selectorSpan.to, insert: '' }];
}

export function removeMatchers(
  selector: Selection,
  unwanted: readonly MatcherNode[],
  text: string,
): TextEdit[] {
  if (unwanted.length === 1) return removeMatcher(selector, unwanted[0], text);
  const inBraces = matchersInBraces(selector);
  const lastKept = inBraces.findLast((matcher) => !unwanted.includes(matcher));
  if (!lastKept) return [{ from: selector.matchers[0].to, to: selector.selectorSpan.to, insert: '' }];
  // Those before the last that stays go with the comma after them, and the rest with the comma before.
  return inBraces.flatMap((matcher, i) => {
    if (!unwanted.includes(matcher)) return [];
    if (matcher.from < lastKept.from) return removeItem(inBraces, i, text);
    return { from: inBraces[i - 1].to, to: matcher.to, insert: '' };
  });
}

/**
 * The selectors to narrow so that a node shows only some values of a label: those under it that have the label, or
 * might. None when no selector has that value, as when `label_replace` made it.
 */
export function selectorsToNarrow(
  node: TreeNode,
  { name, value }: Pick<Matcher, 'name' | 'value'>,
  labelsOf: (node: TreeNode) => readonly LabelSummary[] | undefined,
): Selection[] {
  const candidates = selectorsUnder(node).flatMap((selector) => {
    const labels = labelsOf(selector);
    const label = labels?.find((summary) => summary.name === name);
    if (!isSelector(selector.expr) || (labels && !label)) return [];
    return { selector: selector.expr, mayHold: label?.values.some((one) => one.name === value) ?? true };
  });
  return candidates.some(({ mayHold }) => mayHold) ? candidates.map(({ selector }) => selector) : [];
}
