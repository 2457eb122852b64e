import { METRIC_NAME } from '../../model/labels/labels';
import { code, codeList, say, type Prose } from '../../model/text/prose';
import type { Expr, LabelClause } from '../../promql/ast';
import { printClause, printLabel } from '../../promql/print';
import type { CheckResult, Check, CheckContext } from '../findings/check';
import { replace, setMatching, variableIn } from '../findings/edits';
import { isJoin, oneSide, picksSeries } from '../syntax';
import { isTypo, likelyMeant } from './spelling';

/** A label that is merely absent is normal: a shared query lists those of any data that it may meet. */
async function misspeltIn(
  context: CheckContext,
  clause: LabelClause<string>,
  inputs: readonly Expr[],
  effect: Prose,
): Promise<CheckResult | undefined> {
  const names: string[] = [];
  for (const input of inputs) names.push(...(await context.querier.labelNames(input)));
  for (const [i, label] of clause.labels.entries()) {
    if (names.includes(label) || variableIn(context.query, clause.labelSpans[i])) continue;
    const meant = likelyMeant(label, names).find(
      (name) => isTypo(label, name) && !clause.labels.includes(name),
    );
    if (meant === undefined) continue;
    return {
      message: say`${code(clause.keyword)} lists ${code(label)}, which no series has`,
      detail: say`${effect} The nearest label is ${code(meant)}.`,
      proposals: [
        { title: say`Use ${code(meant)}`, edits: [replace(clause.labelSpans[i], printLabel(meant))] },
      ],
      mistake: true,
    };
  }
  return undefined;
}

export const misspeltMatchLabel: Check = (context) => {
  const { node } = context;
  if (node.kind !== 'binary' || !isJoin(node) || !node.matching?.labels.length) return undefined;
  return misspeltIn(context, node.matching, [node.left, node.right], say`It has no effect on the match.`);
};

/** As when a query that was written for other data matches on `pod`. */
export const matchesOnNothing: Check = async ({ node, querier, query }) => {
  if (node.kind !== 'binary' || !isJoin(node) || node.matching?.keyword !== 'on') return undefined;
  const { labels } = node.matching;
  if (labels.length === 0) return undefined;
  const [left, right] = [await querier.labelNames(node.left), await querier.labelNames(node.right)];
  if (labels.some((name) => left.includes(name) || right.includes(name))) return undefined;
  const shared = left.filter((name) => name !== METRIC_NAME && right.includes(name));
  const choice = { keyword: 'on', labels: shared } as const;
  const common = shared.length > 0 ? say`Both have ${codeList(shared)}.` : say`They share no label.`;
  return {
    message: say`Neither side of ${code(node.op)} has ${codeList(labels, 4, 'or')} to match on`,
    detail: say`A missing label counts as equal, so every series on the left is a partner of every series on the right. ${common}`,
    proposals: (shared.length > 0 ? [undefined, 'group_left', 'group_right'] : []).map((group) => ({
      title: say`Match with ${code(printClause(choice))}`,
      edits: setMatching(query, node, choice, group),
    })),
  };
};

/** Listed whether or not the data has them: by shared dashboards, and by queries for either kind of histogram. */
const OPTIONAL_LABELS = ['cluster', 'le'];

export const misspeltGroupLabel: Check = async (context) => {
  const { node, querier, query } = context;
  if (node.kind === 'binary' && node.group?.labels.length) {
    return misspeltIn(context, node.group, [node[oneSide(node)]], say`Nothing is copied.`);
  }
  if (node.kind !== 'aggregation' || node.grouping?.keyword !== 'by' || picksSeries(node)) return undefined;
  const { grouping } = node;
  // The result is small, and the tree has fetched it already.
  const kept = await querier.labelNames(node);
  if (grouping.labels.every((label) => kept.includes(label))) return undefined;
  const merged = say`Series that it should keep apart are merged.`;
  const misspelt = await misspeltIn(context, grouping, [node.expr], merged);
  const asked = grouping.labels.filter(
    (label, i) => !OPTIONAL_LABELS.includes(label) && !variableIn(query, grouping.labelSpans[i]),
  );
  if (misspelt || asked.length === 0 || asked.some((label) => kept.includes(label))) return misspelt;
  const names = (await querier.labelNames(node.expr)).filter((name) => name !== METRIC_NAME);
  if (names.length === 0) return undefined;
  return {
    severity: 'note',
    message: say`${code('by')} lists ${codeList(asked)}, which no series has`,
    detail: say`${merged} Their labels are ${codeList(names, 12)}.`,
  };
};
