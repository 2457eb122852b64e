import { namesIn, valuesOf } from '../../model/label-sets';
import { getLabel } from '../../model/labels';
import type { LabelChoice } from '../../model/matching';
import type { TextEdit } from '../../model/span';
import { quote } from '../../model/strings';
import type { Binary } from '../../promql/ast';
import { isComparison, isSetOperator } from '../../promql/operators';
import { printClause, printValue } from '../../promql/print';
import { nodesOf } from '../../promql/walk';
import { callOn, setMatching } from '../findings/edits';
import type { Diagnosis, Evidence, Proposal, Rule, Site } from '../findings/finding';
import { code, codeList, say, type Prose } from '../prose';
import { filtered, groupSizes, matchingOf, seriesQuery } from '../queries';
import { isJoin, otherSide, selectorsIn, SIDES, type Side } from '../syntax';
import { aggregatedLabels } from './aggregated-labels';
import { whenItLastHeld } from './filters';
import {
  across,
  comparedLabels,
  copiedLabel,
  disjointLabels,
  findBridge,
  ignoringAlso,
  pairing,
  WITHOUT_PORT,
  type Bridge,
  type Sides,
} from './join-repair';

/** Past this many ignored labels, listing the ones to match on says more. */
const MOST_IGNORED = 2;
const MOST_DESCRIBED = 2;

function describe(sides: Sides, names: readonly string[]): Prose {
  const values = (side: Side, name: string) => valuesOf(sides[side], name).filter(Boolean).map(quote);
  const oneSided = SIDES.flatMap((side) => {
    const own = names.filter((name) => values(otherSide(side), name).length === 0);
    return own.length > 0 ? say`Only the ${side} has ${codeList(own)}. ` : [];
  });
  const onBoth = names.filter((name) => SIDES.every((side) => values(side, name).length > 0));
  const differing = onBoth.slice(0, MOST_DESCRIBED).flatMap((name) => {
    const [left, right] = SIDES.map((side) => codeList(values(side, name), 2, 'or'));
    return say`${code(name)} is ${left} on the left, and ${right} on the right. `;
  });
  return [...differing, ...oneSided];
}

/** One series of each side, as alike as can be found. */
function nearestPair({ left: [labels], right }: Sides, marked: readonly string[]): Evidence {
  const likeness = (other: typeof labels) =>
    other.filter((name, i) => i % 2 === 0 && getLabel(labels, name) === other[i + 1]).length;
  const nearest = right.reduce((best, other) => (likeness(other) > likeness(best) ? other : best));
  return {
    rows: [
      { side: 'left', labels },
      { side: 'right', labels: nearest },
    ],
    marked,
  };
}

/** Stops comparing some labels, and allows the many-to-one match that may come of it. */
function rematch(
  site: Site,
  node: Binary,
  sides: Sides,
  ignored: readonly string[],
): { clause: string; edits: TextEdit[] } | undefined {
  const before = matchingOf(node);
  let choice: LabelChoice = ignoringAlso(before, ignored);
  const compared = comparedLabels(sides, choice);
  if (choice.keyword === 'ignoring' && choice.labels.length > Math.max(MOST_IGNORED, compared.length)) {
    choice = { keyword: 'on', labels: compared };
  }
  const pairs = pairing(sides, choice);
  const set = isSetOperator(node.op);
  if (pairs === 'none' || (pairs === 'many-to-many' && !set)) return undefined;
  const group = set || node.group || pairs === 'one-to-one' ? undefined : `group_${pairs}`;
  const edits = ignored.length === 0 && !group ? [] : setMatching(site.query, node, choice, group);
  return { clause: [printClause(choice), group].filter(Boolean).join(' '), edits };
}

function crossBridge(site: Site, node: Binary, sides: Sides, bridge: Bridge): Proposal | undefined {
  const bridged = across(sides, bridge);
  const matched = rematch(site, node, bridged, disjointLabels(bridged, matchingOf(node)));
  if (!matched) return undefined;
  const [left, right] = SIDES.map((side) => {
    const from = copiedLabel(bridge, side);
    const args = [bridge.name, '$1', from ?? '', bridge.ports.includes(side) ? WITHOUT_PORT : '(.*)'];
    return from === undefined
      ? []
      : callOn(node[side], 'label_replace', '', `, ${args.map(printValue).join(', ')}`);
  });
  const label =
    bridge.from === bridge.name
      ? say`Match ${code(bridge.name)} without its port`
      : say`Copy ${code(bridge.from)} to ${code(bridge.name)}`;
  return { label, edits: [...left, ...matched.edits, ...right] };
}

/** Sums away a side's own labels, for sides that both have several series a match. */
function sumBothSides(node: Binary, sides: Sides, ignored: readonly string[]): Proposal | undefined {
  const choice = ignoringAlso(matchingOf(node), ignored);
  if (isSetOperator(node.op) || node.matching || pairing(sides, choice) !== 'many-to-many') return undefined;
  if (comparedLabels(sides, choice).length === 0) return undefined;
  const head = `sum ${printClause({ keyword: 'without', labels: ignored })}`;
  return {
    label: say`Take ${code(head)} of both sides`,
    edits: SIDES.flatMap((side) => callOn(node[side], `${head} `)),
  };
}

/** Dividing one series by each part of a whole is rarely meant. */
function sumDenominator(node: Binary, sides: Sides, own: readonly string[]): Proposal | undefined {
  const onLeft = namesIn(sides.left);
  if (node.op !== '/' || node.matching || own.some((name) => onLeft.includes(name))) return undefined;
  // The parts of a histogram or a summary do not add up to a whole.
  if (own.includes('le') || own.includes('quantile')) return undefined;
  if (pairing(sides, { keyword: 'ignoring', labels: own }) !== 'right') return undefined;
  const head = `sum ${printClause({ keyword: 'without', labels: own })}`;
  return { label: say`Take ${code(head)} of the right`, edits: callOn(node.right, `${head} `) };
}

/** A sample of each side can miss the values that they share, so there the source has the last word. */
async function confirmed(
  { probe }: Site,
  queries: readonly string[],
  names: readonly string[],
): Promise<string[]> {
  const disjoint: string[] = [];
  for (const name of names) {
    const on = { keyword: 'on', labels: [name] } as const;
    const shared = filtered(groupSizes(queries[0], on), 'and', on, groupSizes(queries[1], on));
    if ((await probe.count(shared)) === 0) disjoint.push(name);
  }
  return disjoint;
}

/** Whether the sides are conditions that happen to hold for different series, with nothing wrong in the match. */
function areSeparateConditions(node: Binary, sides: Sides, disjoint: readonly string[]): boolean {
  const pinned = selectorsIn(node).flatMap(({ matchers }) => matchers.map(({ name }) => name));
  const filters = nodesOf(node).some((one) => one !== node && one.kind === 'binary' && isComparison(one.op));
  const onBoth = (name: string) => SIDES.every((side) => valuesOf(sides[side], name).some(Boolean));
  return filters && disjoint.every((name) => onBoth(name) && !pinned.includes(name));
}

async function examine(site: Site): Promise<Diagnosis | undefined> {
  const { node, probe } = site;
  if (node.kind !== 'binary' || !isJoin(node) || node.op === 'or' || node.op === 'unless') return undefined;
  const matching = matchingOf(node);
  const queries = [node.left, node.right].map(seriesQuery);
  if ((await probe.count(filtered(queries[0], 'and', matching, queries[1]))) > 0) return undefined;

  const [left, right] = [await probe.sample(queries[0]), await probe.sample(queries[1])];
  if (left.samples.length === 0 || right.samples.length === 0) return undefined;
  const sides = {
    left: left.samples.map(({ labels }) => labels),
    right: right.samples.map(({ labels }) => labels),
  };
  const whole = left.total === sides.left.length && right.total === sides.right.length;
  const suspects = disjointLabels(sides, matching);
  const disjoint = whole ? suspects : await confirmed(site, queries, suspects);
  const bridge = findBridge(sides, disjoint);
  const differences = describe(sides, disjoint);
  const evidence = nearestPair(sides, disjoint);

  if (!bridge && !site.failure && areSeparateConditions(node, sides, disjoint)) {
    const earlier = await whenItLastHeld(site);
    const detail = say`${differences}Each side has a result, but for different series.${earlier.detail}`;
    const title = say`No series is on both sides of ${code(node.op)}`;
    return { level: 'info', title, detail, evidence, proposals: [earlier.proposal], slip: true };
  }
  const candidates = disjoint.length > 0 ? [disjoint] : comparedLabels(sides, matching).map((name) => [name]);
  const rematches = candidates.map((ignored) => {
    const matched = rematch(site, node, sides, ignored);
    return matched
      ? { label: say`Match with ${code(matched.clause)}`, edits: matched.edits }
      : sumBothSides(node, sides, ignored);
  });
  const lost = await aggregatedLabels(site, node, sides, disjoint);
  const rule = node.matching
    ? say`With ${code(printClause(matching))}, series pair up when the compared labels are equal.`
    : say`Series pair up only when all their labels are equal.`;
  return {
    title:
      disjoint.length > 0
        ? say`The sides of ${code(node.op)} differ in ${codeList(disjoint, 4)}, so no series has a partner`
        : say`No series has a partner across ${code(node.op)}`,
    detail: say`${differences}${lost?.detail ?? ''}${disjoint.length > 0 ? '' : 'The sides share values, but never in the same combination. '}${rule}`,
    evidence,
    proposals: [
      lost?.proposal,
      bridge && crossBridge(site, node, sides, bridge),
      sumDenominator(node, sides, disjoint),
      ...rematches,
    ],
    slip: true,
  };
}

export const noPartner: Rule = { id: 'no-partner', examine };
