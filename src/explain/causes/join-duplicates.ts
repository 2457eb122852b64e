import { namesIn } from '../../model/labels/label-sets';
import { formatLabels, METRIC_NAME } from '../../model/labels/labels';
import { code, codeList, say, seriesCount, type Prose } from '../../model/text/prose';
import type { Binary, Expr } from '../../promql/ast';
import { isSetOperator } from '../../promql/operators';
import { printClause } from '../../promql/print';
import type { CheckResult, Check, CheckContext } from '../findings/check';
import { rewrite } from '../findings/edits';
import { groupSizes, matchingOf, seriesQuery, withPartner } from '../queries';
import { isJoin, oneSide, otherSide, type Side } from '../syntax';
import { allowMany, collapse, collapseBoth, matchOnMore, selectOne } from './duplicate-fixes';
import { evidenceOf, findDuplicates, type Duplicates } from './duplicates';

function describe({ matching }: Binary, { key, count, differing }: Duplicates, side: Side): Prose {
  const lacking = matching?.keyword === 'on' ? matching.labels : [];
  const unlabelled =
    lacking.length > 0
      ? say`Among series with no ${codeList(lacking, 4, 'or')},`
      : say`With no label to match on,`;
  const where = key.length > 0 ? say`For ${code(formatLabels(key))}` : unlabelled;
  return say`${where} the ${side} has ${seriesCount(count)}, which differ in ${codeList(differing)}.`;
}

function isPairwise(node: Expr): node is Binary {
  return node.kind === 'binary' && isJoin(node) && !isSetOperator(node.op);
}

function needsGroup(context: CheckContext, node: Binary, side: Side, duplicates: Duplicates): CheckResult {
  const keyword = code(`group_${side}`);
  const [many, one] = [allowMany(context, node, side), selectOne(context, node, side, duplicates)];
  return {
    message: say`Many series on the ${side} match one on the ${otherSide(side)}, which needs ${keyword}`,
    detail: say`${describe(node, duplicates, side)} The ${side} is the “many” side, and ${keyword} says so: it gives a result for each of its series.`,
    evidence: evidenceOf(duplicates, side),
    proposals: [
      // Many results are often wanted of the left, and seldom of the right.
      ...(side === 'left' ? [many, ...one] : [...one, many]),
      ...collapse(node, side, duplicates),
    ],
  };
}

export const duplicatesOnOneSide: Check = async (context) => {
  const { node, querier } = context;
  if (!isPairwise(node)) return undefined;
  const one = oneSide(node);
  const matching = matchingOf(node);
  const duplicates = await findDuplicates(seriesQuery(node[one]), matching, querier);
  if (!duplicates) return undefined;
  const otherIsUnique =
    (await querier.count(`${groupSizes(seriesQuery(node[otherSide(one)]), matching)} > 1`)) === 0;
  if (otherIsUnique && !node.group) return needsGroup(context, node, one, duplicates);
  const copied = node.group?.labels ?? [];
  // With nothing to copy from this side, the keyword may simply point the wrong way.
  const reversed = otherIsUnique && !namesIn(duplicates.series).some((name) => copied.includes(name));
  const swap = reversed ? [allowMany(context, node, one)] : [];
  const onOther = await querier.labelNames(node[otherSide(one)]);
  const shared = duplicates.differing.filter(
    (name) => name !== METRIC_NAME && !copied.includes(name) && onOther.includes(name),
  );
  const rollout =
    copied.length > 0 && !reversed && shared.length === 0 && duplicates.count === 2
      ? ' This is common for a while after a restart or a rollout, when the old and the new series overlap.'
      : '';
  return {
    message: say`The ${one} side of ${code(node.op)} has duplicates that differ in ${codeList(duplicates.differing, 4)}`,
    detail: say`${describe(node, duplicates, one)} It is the “one” side, so it may have only one series for each match.${rollout}`,
    evidence: evidenceOf(duplicates, one),
    proposals: [
      ...(copied.length > 0 ? swap : []),
      ...matchOnMore(context, node, shared),
      ...selectOne(context, node, one, duplicates),
      ...collapse(node, one, duplicates),
      node.group ? undefined : collapseBoth(node, one, duplicates),
      ...swap,
    ],
  };
};

export const missingGroupLeft: Check = async (context) => {
  const { node } = context;
  if (!isPairwise(node) || !node.matching || node.group) return undefined;
  const duplicates = await findDuplicates(withPartner(node, 'left'), node.matching, context.querier);
  return duplicates && needsGroup(context, node, 'left', duplicates);
};

export const groupedResultsCollide: Check = async ({ node, querier }) => {
  if (!isPairwise(node) || !node.group?.labels.length) return undefined;
  const { group } = node;
  const many = otherSide(oneSide(node));
  const matched = withPartner(node, many);
  const duplicates = await findDuplicates(matched, { keyword: 'without', labels: group.labels }, querier);
  const overwritten = group.labels.filter((name) => duplicates?.differing.includes(name));
  if (!duplicates || overwritten.length === 0) return undefined;
  const rest = printClause({
    keyword: group.keyword,
    labels: group.labels.filter((name) => !overwritten.includes(name)),
  });
  return {
    message: say`${code(printClause(group))} overwrites ${codeList(overwritten)}, which tells the results apart`,
    detail: say`The listed labels are copied from the ${otherSide(many)} over those of the ${many}, so ${seriesCount(duplicates.count)} end up with the same labels. List only labels that the ${many} lacks.`,
    evidence: evidenceOf(duplicates, many),
    proposals: [rewrite(group, rest)],
  };
};
