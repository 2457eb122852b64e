import { namesIn, valuesOf } from '../../model/labels/label-sets';
import { formatLabels, METRIC_NAME } from '../../model/labels/labels';
import { equalMatcher, formatMatcher } from '../../model/labels/matchers';
import { code, codeList, say, seriesCount, type Prose } from '../../model/text/prose';
import type { Binary, Expr } from '../../promql/ast';
import { isComparison, isSetOperator } from '../../promql/operators';
import { printClause } from '../../promql/print';
import { selectorsIn } from '../../promql/walk';
import type { Check, CheckContext, CheckResult, Proposal } from '../findings/check';
import { aggregateSides, aggregationPrefix, callOn, rewrite, setMatching } from '../findings/edits';
import { groupSizes, matchingOf, seriesQuery } from '../queries';
import { isJoin, oneSide, otherSide, SIDES, type Side } from '../syntax';
import { setGroupKeyword } from '../tree/edits/clauses';
import { addMatcher } from '../tree/edits/matchers';
import { evidenceOf, findDuplicates, type Duplicates } from './duplicates';
import { withPartner } from './join-labels';

// Ways to pair two sides of which one has several series for a match.

function allowMany({ query }: CheckContext, node: Binary, side: Side): Proposal {
  const keyword = `group_${side}` as const;
  return {
    title: say`${node.group ? 'Use' : 'Add'} ${code(keyword)}`,
    edits: setGroupKeyword(node, keyword, query.text),
  };
}

function matchOnMore({ query }: CheckContext, node: Binary, names: readonly string[]): Proposal[] {
  if (names.length === 0) return [];
  const { keyword, labels } = matchingOf(node);
  const choice = {
    keyword,
    labels: keyword === 'on' ? [...labels, ...names] : labels.filter((name) => !names.includes(name)),
  };
  const title = say`Match on ${codeList(names)} too`;
  return [undefined, 'group_left'].map((group) => ({
    title,
    edits: setMatching(query, node, choice, group),
  }));
}

/** Labels whose values are different measures, such as CPU and memory, rather than parts of one. */
const MEASURE_LABELS = ['resource', 'mode', 'quantile'];
const MAX_MEASURES = 2;

/** Selects one measure, where the duplicates are a few of them and the other side does not have that one. */
function selectOne({ query }: CheckContext, node: Binary, side: Side, duplicates: Duplicates): Proposal[] {
  const name = duplicates.differing.find((label) => MEASURE_LABELS.includes(label));
  const [selector, ...others] = selectorsIn(node[side]);
  if (name === undefined || !selector || others.length > 0) return [];
  const taken = selectorsIn(node[otherSide(side)]).flatMap(({ matchers }) => matchers.map(formatMatcher));
  const matchers = valuesOf(duplicates.series, name)
    .map((value) => equalMatcher(name, value))
    .filter((matcher) => !taken.includes(formatMatcher(matcher)));
  return (matchers.length > MAX_MEASURES ? [] : matchers).map((matcher) => ({
    title: say`Select ${code(formatMatcher(matcher))} on the ${side}`,
    edits: addMatcher(selector, matcher, query.text),
  }));
}

function aggregated(node: Binary, side: Side, op: string) {
  const { keyword, labels } = matchingOf(node);
  const copied = node.group?.labels ?? [];
  const kept = keyword === 'on' ? [...labels, ...copied] : labels.filter((name) => !copied.includes(name));
  return aggregateSides(node, [side], op, { keyword, labels: kept });
}

/**
 * Amounts are added up. Equal values may be one thing reported twice, as by two replicas of an exporter, and a sum
 * would double it; factors of 1 certainly are.
 */
function mergesFor({ op }: Binary, { values }: Duplicates): string[] {
  if (isComparison(op)) return ['max'];
  if (values.some((value) => value !== values[0])) return ['sum'];
  return op === '*' && values[0] === 1 ? ['max'] : ['sum', 'max'];
}

/** Leaves one series a match on a side. */
function collapse(node: Binary, side: Side, duplicates: Duplicates): Proposal[] {
  if (!duplicates.differing.some((name) => node.group?.labels.includes(name)))
    return mergesFor(node, duplicates).map((op) => aggregated(node, side, op));
  const prefix = aggregationPrefix('topk', matchingOf(node));
  return [
    { title: say`Keep one of them with ${code(prefix.trim())}`, edits: callOn(node[side], prefix, '1, ') },
  ];
}

function collapseBoth(node: Binary, side: Side, duplicates: Duplicates): Proposal {
  const [own] = mergesFor(node, duplicates);
  const other = isComparison(node.op) ? 'max' : 'sum';
  return {
    title: say`Aggregate both sides to one series a match`,
    edits: SIDES.flatMap((one) => aggregated(node, one, one === side ? own : other).edits),
  };
}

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
