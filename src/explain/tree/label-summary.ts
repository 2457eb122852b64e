import { METRIC_NAME, type Labels } from '../../model/labels/labels';
import type { NamedCount } from '../../model/results';
import { compareStrings } from '../../model/text/strings';
import { isSetOperator } from '../../promql/operators';
import { picksSeries } from '../syntax';
import { yieldsSeries, type TreeNode } from './tree';

export interface LabelSummary {
  readonly name: string;
  /** Each value with its number of series, the commonest first. */
  readonly values: readonly NamedCount[];
}

/** In the order of their names. */
export function summarizeLabels(series: readonly { readonly labels: Labels }[]): LabelSummary[] {
  const byName = new Map<string, Map<string, number>>();
  for (const { labels } of series) {
    for (let i = 0; i < labels.length; i += 2) {
      const counts = byName.get(labels[i]) ?? new Map<string, number>();
      byName.set(labels[i], counts.set(labels[i + 1], (counts.get(labels[i + 1]) ?? 0) + 1));
    }
  }
  const commonestFirst = (counts: Map<string, number>) =>
    Array.from(counts, ([name, count]) => ({ name, count })).sort(
      (a, b) => b.count - a.count || compareStrings(a.name, b.name),
    );
  return Array.from(byName, ([name, counts]) => ({ name, values: commonestFirst(counts) })).sort((a, b) =>
    compareStrings(a.name, b.name),
  );
}

interface LabelChanges {
  readonly dropped: readonly string[];
  readonly added: readonly string[];
}

const RELABELING_FUNCTIONS = [
  'histogram_fraction',
  'histogram_quantile',
  'histogram_quantiles',
  'label_join',
  'label_replace',
];

/** The inputs whose label sets a node's own are made from. */
export function labelSources({ expr, children }: TreeNode): TreeNode[] {
  const inputs = children.filter(yieldsSeries);
  if (expr.kind === 'binary' && expr.op === 'or') return inputs;
  return expr.kind === 'binary' && expr.group?.keyword === 'group_right'
    ? inputs.slice(-1)
    : inputs.slice(0, 1);
}

/** A label can also vanish with the series that had it, as in a filter; that is not the node dropping it. */
function canDrop({ expr }: TreeNode, label: string): boolean {
  if (expr.kind === 'aggregation') {
    if (picksSeries(expr)) return false;
    const listed = expr.grouping?.labels.includes(label) ?? false;
    return expr.grouping?.keyword === 'without' ? listed || label === METRIC_NAME : !listed;
  }
  if (expr.kind === 'binary') {
    if (isSetOperator(expr.op)) return false;
    if (label === METRIC_NAME) return true;
    if (expr.group) return expr.group.labels.includes(label);
    return !!expr.matching && expr.matching.labels.includes(label) === (expr.matching.keyword === 'ignoring');
  }
  return label === METRIC_NAME || (expr.kind === 'call' && RELABELING_FUNCTIONS.includes(expr.name));
}

/** Compares the labels that come out of a node with those of its `labelSources`. */
export function labelChanges(
  node: TreeNode,
  output: readonly LabelSummary[],
  input: readonly LabelSummary[],
): LabelChanges {
  const before = new Set(input.map(({ name }) => name));
  const after = new Set(output.map(({ name }) => name));
  return {
    dropped: [...before].filter((name) => !after.has(name) && canDrop(node, name)),
    added: [...after].filter((name) => !before.has(name)),
  };
}
