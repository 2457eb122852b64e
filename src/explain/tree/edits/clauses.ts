import { insertAt, type Span, type TextEdit } from '../../../model/text/span';
import type { Aggregation, Binary, LabelClause } from '../../../promql/ast';
import { printClause, printLabel } from '../../../promql/print';

// A clause is changed in place rather than printed anew, so that variables and comments in it stay.

/** Removes one of the comma-separated items of a list, with its comma. */
export function removeItem(items: readonly Span[], index: number, text: string): TextEdit {
  const { from, to } = items[index];
  if (index + 1 < items.length) return { from, to: items[index + 1].from, insert: '' };
  if (index > 0) return { from: items[index - 1].to, to, insert: '' };
  return { from, to: to + (/^\s*,/.exec(text.slice(to))?.[0].length ?? 0), insert: '' };
}

function removeClause({ from, to }: Span, text: string): TextEdit {
  const start = text[from - 1] === ' ' && text[to] === ' ' ? from - 1 : from;
  return { from: start, to, insert: '' };
}

function renameClause({ from, keyword }: LabelClause<string>, insert: string): TextEdit {
  return { from, to: from + keyword.length, insert };
}

function toggleLabel(clause: LabelClause<string>, label: string, text: string): TextEdit {
  const { labels, labelSpans, to } = clause;
  if (labels.includes(label)) return removeItem(labelSpans, labels.indexOf(label), text);
  const last = labelSpans.at(-1);
  if (last) return insertAt(last.to, `, ${printLabel(label)}`);
  if (text[to - 1] !== ')') return { from: to, to, insert: ` (${printLabel(label)})` };
  return { from: to - 1, to: to - 1, insert: printLabel(label) };
}

function isOnly({ labels }: LabelClause<string>, label: string): boolean {
  return labels.length === 1 && labels[0] === label;
}

export function insertClause(at: number, keyword: string, labels: readonly string[], text: string): TextEdit {
  return insertAt(at, ` ${printClause({ keyword, labels })}${text[at] === ' ' ? '' : ' '}`);
}

export function setGroupingKeyword(expr: Aggregation, keyword: 'by' | 'without', text: string): TextEdit[] {
  if (expr.grouping) return [renameClause(expr.grouping, keyword)];
  return [insertClause(expr.from + expr.op.length, keyword, [], text)];
}

export function toggleGroupingLabel(expr: Aggregation, label: string, text: string): TextEdit[] {
  const { grouping } = expr;
  if (!grouping) return [insertClause(expr.from + expr.op.length, 'by', [label], text)];
  if (grouping.keyword !== 'by' || !isOnly(grouping, label)) return [toggleLabel(grouping, label, text)];
  const from = text[grouping.from - 1] === ' ' ? grouping.from - 1 : grouping.from;
  const leads = grouping.to < expr.to && text[grouping.to] === ' ';
  return [{ from, to: grouping.to + (leads ? 1 : 0), insert: '' }];
}

export function setMatchingKeyword(expr: Binary, keyword: 'on' | 'ignoring', text: string): TextEdit[] {
  return [
    expr.matching ? renameClause(expr.matching, keyword) : insertClause(expr.opSpan.to, keyword, [], text),
  ];
}

export function toggleMatchingLabel(expr: Binary, label: string, text: string): TextEdit[] {
  const { matching, group } = expr;
  if (!matching) return [insertClause(expr.opSpan.to, 'ignoring', [label], text)];
  const saysNothing = matching.keyword === 'ignoring' && isOnly(matching, label) && !group;
  return [saysNothing ? removeClause(matching, text) : toggleLabel(matching, label, text)];
}

/** `undefined` makes the match one to one. */
export function setGroupKeyword(
  expr: Binary,
  keyword: 'group_left' | 'group_right' | undefined,
  text: string,
): TextEdit[] {
  const { matching, group, opSpan } = expr;
  if (group) return [keyword ? renameClause(group, keyword) : removeClause(group, text)];
  if (!keyword) return [];
  // The empty list keeps a parenthesis that follows from being read as the list.
  if (matching) return [insertClause(matching.to, keyword, [], text)];
  return [insertClause(opSpan.to, `ignoring () ${keyword}`, [], text)];
}

export function toggleGroupLabel({ group }: Binary, label: string, text: string): TextEdit[] {
  return group ? [toggleLabel(group, label, text)] : [];
}
