import type { SyntaxNode } from '@lezer/common';
import { METRIC_NAME } from '../../model/labels/labels';
import { isReservedWord, nameMatcher, type MatchOperator } from '../../model/labels/matchers';
import { hasStrayBytes, quote } from '../../model/text/strings';
import type { LabelClause, MatcherNode, VectorSelector } from '../ast';
import { childNodes, invalid, spanOf, textOf } from '../syntax';
import { readString } from './literals';

/** Words that Prometheus takes as a label in a list only when they are quoted. */
export const RESERVED_IN_LISTS = /^(inf|nan|without)$/i;

function nameNode(name: string, node: SyntaxNode): MatcherNode {
  const span = spanOf(node);
  return { ...nameMatcher(name), ...span, nameSpan: span, valueSpan: span };
}

export function readMatcher(text: string, node: SyntaxNode): MatcherNode {
  const [label, operator, value] = childNodes(node);
  const quoted = label.getChild('String');
  const name = quoted ? readString(text, quoted) : textOf(text, label);
  if (!quoted && name.includes(':')) throw invalid(`the label name ${quote(name)} needs quotes`, label);
  if (!operator) {
    if (quoted) return nameNode(name, quoted);
    throw invalid(`expected one of = != =~ !~ after the label name ${quote(name)}`, label);
  }
  return {
    name,
    op: textOf(text, operator) as MatchOperator,
    value: readString(text, value),
    ...spanOf(node),
    nameSpan: spanOf(label),
    valueSpan: spanOf(value),
  };
}

export function readSelector(text: string, node: SyntaxNode): VectorSelector {
  const inBraces = node.getChild('Matchers')?.getChildren('Matcher') ?? [];
  const matchers = inBraces.map((matcher) => readMatcher(text, matcher));
  const metric = node.getChild('MetricName');
  if (metric) {
    const name = textOf(text, metric);
    if (isReservedWord(name)) {
      throw invalid(
        `unexpected keyword ${quote(name)}; for a metric of that name, write {${quote(name)}}`,
        metric,
      );
    }
    const second = matchers.find((matcher) => matcher.name === METRIC_NAME);
    if (second)
      throw invalid(`metric name must not be set twice: ${quote(name)} or ${quote(second.value)}`, second);
    matchers.unshift(nameNode(name, metric));
  }
  return { kind: 'vectorSelector', matchers, selectorSpan: spanOf(node), ...spanOf(node) };
}

function readListedLabel(text: string, node: SyntaxNode): string {
  const quoted = node.getChild('String');
  const name = quoted ? readString(text, quoted) : textOf(text, node);
  if (name === '' || hasStrayBytes(name))
    throw invalid(`invalid label name for grouping: ${quote(name)}`, node);
  if (!quoted && RESERVED_IN_LISTS.test(name))
    throw invalid(`the label name ${quote(name)} needs quotes`, node);
  return name;
}

/** `by (…)`, `on (…)`, `group_left (…)` and their opposites. */
export function readLabelClause<Keyword extends string>(
  text: string,
  node: SyntaxNode | null,
): LabelClause<Keyword> | undefined {
  if (!node) return undefined;
  const labels = node.getChild('Labels')?.getChildren('LabelName') ?? [];
  return {
    keyword: textOf(text, childNodes(node)[0]).toLowerCase() as Keyword,
    labels: labels.map((label) => readListedLabel(text, label)),
    labelSpans: labels.map((label) => spanOf(label)),
    ...spanOf(node),
  };
}
