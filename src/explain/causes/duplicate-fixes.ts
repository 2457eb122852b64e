import { valuesOf } from '../../model/labels/label-sets';
import { equalMatcher, formatMatcher } from '../../model/labels/matchers';
import { code, codeList, say } from '../../model/text/prose';
import type { Binary } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import type { Proposal, CheckContext } from '../findings/check';
import { aggregateSides, aggregationPrefix, callOn, setMatching } from '../findings/edits';
import { matchingOf } from '../queries';
import { otherSide, selectorsIn, SIDES, type Side } from '../syntax';
import { setGroupKeyword } from '../tree/edits/clauses';
import { addMatcher } from '../tree/edits/matchers';
import type { Duplicates } from './duplicates';

// Ways to pair two sides of which one has several series for a match.

export function allowMany({ query }: CheckContext, node: Binary, side: Side): Proposal {
  const keyword = `group_${side}` as const;
  return {
    title: say`${node.group ? 'Use' : 'Add'} ${code(keyword)}`,
    edits: setGroupKeyword(node, keyword, query.text),
  };
}

export function matchOnMore({ query }: CheckContext, node: Binary, names: readonly string[]): Proposal[] {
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
export function selectOne(
  { query }: CheckContext,
  node: Binary,
  side: Side,
  duplicates: Duplicates,
): Proposal[] {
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
export function collapse(node: Binary, side: Side, duplicates: Duplicates): Proposal[] {
  if (!duplicates.differing.some((name) => node.group?.labels.includes(name)))
    return mergesFor(node, duplicates).map((op) => aggregated(node, side, op));
  const prefix = aggregationPrefix('topk', matchingOf(node));
  return [
    { title: say`Keep one of them with ${code(prefix.trim())}`, edits: callOn(node[side], prefix, '1, ') },
  ];
}

export function collapseBoth(node: Binary, side: Side, duplicates: Duplicates): Proposal {
  const [own] = mergesFor(node, duplicates);
  const other = isComparison(node.op) ? 'max' : 'sum';
  return {
    title: say`Aggregate both sides to one series a match`,
    edits: SIDES.flatMap((one) => aggregated(node, one, one === side ? own : other).edits),
  };
}
