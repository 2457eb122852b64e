import type { Matcher } from '../model/labels/matchers';
import { ALL_LABELS, listsLabels, ONE_GROUP, type LabelChoice } from '../model/labels/matching';
import type { Binary, Expr, Selector } from '../promql/ast';
import { printClause, printExpr } from '../promql/print';
import { typeOf } from '../promql/types';
import { withoutParens } from '../promql/walk';

// The PromQL that is sent to learn about a query. It uses nothing that an older server lacks.

/** An instant vector with the node's series. */
export function seriesQuery(expr: Expr): string {
  const node = withoutParens(expr);
  if (typeOf(node) !== 'matrix') return printExpr(node);
  return `last_over_time(${printExpr(node.kind === 'matrixSelector' ? { ...node, extension: undefined } : node)})`;
}

/** The same selector, over the same time, with other matchers. */
export function withMatchers(selector: Selector, matchers: readonly Matcher[]): Selector {
  const nowhere = { from: 0, to: 0 };
  const spans = { ...nowhere, nameSpan: nowhere, valueSpan: nowhere };
  return { ...selector, matchers: matchers.map((matcher) => ({ ...matcher, ...spans })) };
}

export function matchingOf({ matching }: Binary): LabelChoice {
  return matching ?? ALL_LABELS;
}

/** `on (job)` as `by (job)`, and `ignoring (job)` as `without (job)`. */
export function asGrouping(choice: LabelChoice): string {
  return printClause({ keyword: listsLabels(choice) ? 'by' : 'without', labels: choice.labels });
}

function asMatching(choice: LabelChoice): string {
  return printClause({ keyword: listsLabels(choice) ? 'on' : 'ignoring', labels: choice.labels });
}

export function groupSizes(query: string, choice: LabelChoice): string {
  return `count ${asGrouping(choice)} (${query})`;
}

/** The series of `query` that have (`and`) or lack (`unless`) a partner in `other`. */
export function filtered(query: string, op: 'and' | 'unless', choice: LabelChoice, other: string): string {
  return `(${query}) ${op} ${asMatching(choice)} (${other})`;
}

/** The series of `query` that have any of the chosen labels. */
export function labelled(query: string, choice: LabelChoice): string {
  return filtered(query, 'unless', choice, 'vector(1)');
}

/** Some series of each group. Unlike `topk` alone it keeps histograms, and unlike `limitk` it needs no flag. */
export function someOf(query: string, maxSeries: number, choice = ONE_GROUP): string {
  return `(${query}) and topk ${asGrouping(choice)} (${maxSeries}, group without () (${query}))`;
}
