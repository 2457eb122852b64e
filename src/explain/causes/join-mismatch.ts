import { valuesOf } from '../../model/label-sets';
import { getLabel } from '../../model/labels';
import type { Binary } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import { printClause } from '../../promql/print';
import { nodesOf } from '../../promql/walk';
import type { Diagnosis, Evidence, Rule, Site } from '../findings/finding';
import { code, codeList, say, valueList, type Prose } from '../prose';
import { filtered, groupSizes, matchingOf, seriesQuery } from '../queries';
import { isJoin, otherSide, selectorsIn, SIDES, type Side } from '../syntax';
import { aggregatedLabels } from './aggregated-labels';
import { whenItLastHeld } from './filters';
import { copyInfoLabels, crossBridge, rematches, sumDenominator } from './join-fixes';
import { disjointLabels, findBridge, isInfo, type Sides } from './join-labels';

const MOST_DESCRIBED = 2;

function describe(sides: Sides, names: readonly string[]): Prose {
  const values = (side: Side, name: string) => valuesOf(sides[side], name).filter(Boolean);
  const oneSided = SIDES.flatMap((side) => {
    const own = names.filter((name) => values(otherSide(side), name).length === 0);
    return own.length > 0 ? say`Only the ${side} has ${codeList(own)}. ` : [];
  });
  const onBoth = names.filter((name) => SIDES.every((side) => values(side, name).length > 0));
  const differing = onBoth.slice(0, MOST_DESCRIBED).flatMap((name) => {
    const [left, right] = SIDES.map((side) => valueList(values(side, name), 2, 'or'));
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
  const infoSide = SIDES.findLast((side) => isInfo({ left, right }[side].samples));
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
      infoSide && copyInfoLabels(site, node, sides, infoSide, disjoint),
      ...rematches(site, node, sides, disjoint),
    ],
    slip: true,
  };
}

export const noPartner: Rule = { id: 'no-partner', examine };
