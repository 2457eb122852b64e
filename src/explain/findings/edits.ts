import { isLegacyMetricName, METRIC_NAME } from '../../model/labels/labels';
import { nameMatcher, type MatchOperator } from '../../model/labels/matchers';
import { listsLabels, type LabelChoice } from '../../model/labels/matching';
import { code, say } from '../../model/text/prose';
import { applyEdits, insertAt, type Span, type TextEdit } from '../../model/text/span';
import type { Aggregation, Binary, Call, Expr, LabelClause, MatcherNode, Selector } from '../../promql/ast';
import { printClause, printLabel, printSelector, printValue } from '../../promql/print';
import { withoutParens } from '../../promql/walk';
import { asGrouping } from '../queries';
import { ancestorsOf, nameMatcherOf, operationOf, type Side } from '../syntax';
import { toggleGroupingLabel } from '../tree/edits/clauses';
import { unwrap } from '../tree/edits/unwrap';
import { buildTree } from '../tree/tree';
import type { ParsedQuery, Proposal } from './check';

// Fixes change as little text as they can, so that variables, comments and layout stay as they were typed.

export function replace({ from, to }: Span, insert: string): TextEdit {
  return { from, to, insert };
}

/** Proposes other text for a stretch of the query. */
export function rewrite(span: Span, text: string): Proposal {
  return { title: say`Use ${code(text)}`, edits: [replace(span, text)] };
}

export function surround({ from, to }: Span, before: string, after: string): TextEdit[] {
  return [insertAt(from, before), insertAt(to, after)];
}

/** Puts an expression in a call or an aggregation, using its own parentheses when it has them. */
export function callOn(expr: Expr, prefix: string, first = '', rest = ''): TextEdit[] {
  const own = expr.kind === 'paren' ? 1 : 0;
  return [
    { from: expr.from, to: expr.from + own, insert: `${prefix}(${first}` },
    { from: expr.to - own, to: expr.to, insert: `${rest})` },
  ];
}

/** `sum by (job) ` for a choice of labels, and plain `sum` where it keeps none: a prefix for `callOn`. */
export function aggregationPrefix(op: string, choice: LabelChoice): string {
  return choice.labels.length === 0 && listsLabels(choice) ? op : `${op} ${asGrouping(choice)} `;
}

/** Aggregates one side of an operator, or both. */
export function aggregateSides(node: Binary, sides: readonly Side[], op: string, choice: LabelChoice) {
  const prefix = aggregationPrefix(op, choice);
  return {
    title: say`Take ${code(prefix.trim())} of ${sides.length > 1 ? 'both sides' : `the ${sides[0]}`}`,
    edits: sides.flatMap((side) => callOn(node[side], prefix)),
  };
}

export function renameOperation(node: Call | Aggregation, insert: string): TextEdit {
  return { from: node.from, to: node.from + operationOf(node).length, insert };
}

/** Calls another function or aggregation in a node's place. */
export function switchTo(node: Call | Aggregation, name: string): Proposal {
  return { title: say`Use ${code(name)}`, edits: [renameOperation(node, name)] };
}

export function removeBool({ opSpan, op }: Binary): Proposal {
  return { title: say`Remove ${code('bool')}`, edits: [replace(opSpan, op)] };
}

/** Gives an instant selector a range, and puts a function around it. */
export function overWindow(selector: Selector, window: string, name: string): TextEdit[] {
  return [insertAt(selector.selectorSpan.to, `[${window}]`), ...callOn(selector, name)];
}

/** Puts a node's input in its place. A range goes with the function that needed it. */
export function replaceByInput({ expr, text }: ParsedQuery, node: Expr, input: Expr): TextEdit[] {
  const rows = buildTree(expr);
  const [outer, inner] = [node, input].map((wanted) =>
    rows.find((row) => row.expr === withoutParens(wanted)),
  );
  return outer && inner ? unwrap(outer, inner, text) : [];
}

/** A stretch of the query as the user typed it, for a fix that needs a second copy of it, perhaps an edited one. */
export function typed(query: ParsedQuery, span: Span, edits: readonly TextEdit[] = []): string {
  const { from, to } = query.toSource(span);
  const inSource = edits.map((edit) => replace(query.toSource(edit), edit.insert));
  return applyEdits(query.source.slice(0, to), inSource).slice(from);
}

/** Whether an operator put in this node's place would need parentheses. */
export function isOperand({ expr }: ParsedQuery, node: Expr): boolean {
  const parent = ancestorsOf(expr, node).at(0);
  return parent?.kind === 'binary' || parent?.kind === 'unary' || parent?.kind === 'subquery';
}

/** The Grafana variable that a stretch of the query comes from, wholly or in part. */
export function variableIn({ variables }: ParsedQuery, span: Span) {
  for (const variable of variables) {
    const use = variable.uses.find(({ from, to }) => from < span.to && to > span.from);
    if (use) return { ...variable, use };
  }
  return undefined;
}

export function setVariable(variable: string, value: string): Proposal {
  return { title: say`Set ${code(`$${variable}`)} to ${code(value)}`, variable, value };
}

export function renameMetric(selector: Selector, name: string, text: string): TextEdit[] {
  const matcher = nameMatcherOf(selector);
  if (!matcher) return [];
  if (matcher.from !== selector.selectorSpan.from) return [replace(matcher.valueSpan, printValue(name))];
  if (isLegacyMetricName(name)) return [replace(matcher, printSelector([nameMatcher(name)]))];
  // A name that needs quotes has to move inside the braces.
  if (matcher.to === selector.selectorSpan.to) return [replace(matcher, `{${printValue(name)}}`)];
  const brace = text.indexOf('{', matcher.to);
  const others = selector.matchers.some((other) => other.name !== METRIC_NAME);
  return [{ from: matcher.from, to: brace + 1, insert: `{${printValue(name)}${others ? ', ' : ''}` }];
}

export function setOperator(
  { nameSpan, valueSpan, op }: MatcherNode,
  insert: MatchOperator,
  text: string,
): TextEdit {
  const from = text.lastIndexOf(op, valueSpan.from - op.length);
  return { from: Math.max(from, nameSpan.to), to: from + op.length, insert };
}

/** Makes an aggregation keep a label, or drop it. */
export function keepLabel(aggregation: Aggregation, label: string, keep: boolean, text: string): TextEdit[] {
  return keepsLabel(aggregation, label) === keep ? [] : toggleGroupingLabel(aggregation, label, text);
}

/** A clause's new text, in which the labels that it had stay as they were typed. */
export function rewriteClause(query: ParsedQuery, clause: LabelClause<string>, choice: LabelChoice): string {
  const asTyped = (label: string) => {
    const span = clause.labelSpans[clause.labels.indexOf(label)];
    return span ? typed(query, span) : printLabel(label);
  };
  return `${choice.keyword} (${[...new Set(choice.labels.map(asTyped))].join(', ')})`;
}

export function keepsLabel({ grouping }: Aggregation, label: string): boolean {
  return (grouping?.labels.includes(label) ?? false) !== (grouping?.keyword === 'without');
}

/** Gives an operator this matching clause and, unless it has one already, this `group_left` or `group_right`. */
export function setMatching(
  query: ParsedQuery,
  binary: Binary,
  choice: LabelChoice,
  group?: string,
  copied: readonly string[] = [],
): TextEdit[] {
  const { matching, opSpan } = binary;
  // Even an empty list keeps a parenthesis that follows from being read as the list.
  const grouping = group && !binary.group ? ` ${printClause({ keyword: group, labels: copied })}` : '';
  if (!matching) {
    const gap = /\s/.test(query.text[opSpan.to]) ? '' : ' ';
    return [insertAt(opSpan.to, ` ${printClause(choice)}${grouping}${gap}`)];
  }
  const same = choice.keyword === matching.keyword && choice.labels.join() === matching.labels.join();
  const clause = rewriteClause(query, matching, choice);
  return [...(same ? [] : [replace(matching, clause)]), insertAt(matching.to, grouping)];
}
