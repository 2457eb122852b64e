import { valuesOf } from '../../model/labels/label-sets';
import { code, codeList, say, type Prose } from '../../model/text/prose';
import type { Binary } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import { printClause } from '../../promql/print';
import { nodesOf } from '../../promql/walk';
import type { Check } from '../findings/check';
import { matchingOf, withPartner } from '../queries';
import { isJoin, selectorsIn, SIDES } from '../syntax';
import { aggregatedLabels } from './aggregated-labels';
import { whenItLastHeld } from './filters';
import { describeMapping, describeSides, nearestPair } from './join-differences';
import { copyInfoLabels, applyMapping, rematches, sumDenominator } from './join-fixes';
import { isInfo, type Sides } from './join-labels';
import { findMapping, type LabelMapping } from './join-mappings';
import { fetchSides } from './join-sides';

/** Whether the sides are conditions that happen to hold for different series, with nothing wrong in the match. */
function areSeparateConditions(node: Binary, sides: Sides, disjoint: readonly string[]): boolean {
  const pinned = selectorsIn(node).flatMap(({ matchers }) => matchers.map(({ name }) => name));
  const filters = nodesOf(node).some((one) => one !== node && one.kind === 'binary' && isComparison(one.op));
  const onBoth = (name: string) => SIDES.every((side) => valuesOf(sides[side], name).some(Boolean));
  return filters && disjoint.every((name) => onBoth(name) && !pinned.includes(name));
}

/** The label was meant to be equal, so a match that leaves it out would pair the wrong series. */
function smallDifference(mapping: LabelMapping | undefined): 'spaces' | 'case' | undefined {
  const kind = mapping?.from === mapping?.name ? mapping?.difference?.kind : undefined;
  return kind === 'port' ? undefined : kind;
}

function messageOf({ op }: Binary, disjoint: readonly string[], mapping: LabelMapping | undefined): Prose {
  if (disjoint.length === 0) return say`No series has a partner across ${code(op)}`;
  const small = disjoint.length === 1 && smallDifference(mapping);
  return say`The sides of ${code(op)} differ in ${codeList(disjoint, 4)}${small ? ` only by ${small}` : ''}, so no series has a partner`;
}

export const noPartner: Check = async (context) => {
  const { node, querier } = context;
  if (node.kind !== 'binary' || !isJoin(node) || node.op === 'or' || node.op === 'unless') return undefined;
  const matching = matchingOf(node);

  if ((await querier.count(withPartner(node, 'left'))) > 0) return undefined;

  const known = await fetchSides(node, querier);
  if (!known) return undefined;
  const { sides, disjoint } = known;
  const mapping = findMapping(sides, disjoint);
  const differences = say`${await describeSides(known, querier)}${mapping ? describeMapping(mapping) : ''}`;
  const evidence = nearestPair(sides, matching, disjoint, mapping);

  if (!mapping && !context.failure && areSeparateConditions(node, sides, disjoint)) {
    const earlier = await whenItLastHeld(context);
    const detail = say`${differences}Each side has a result, but for different series.${earlier.detail}`;
    const message = say`No series is on both sides of ${code(node.op)}`;
    return { severity: 'note', message, detail, evidence, proposals: [earlier.proposal], mistake: true };
  }
  const infoSide = SIDES.findLast((side) => isInfo(known.fetched[side].samples));
  const lost = await aggregatedLabels(context, node, sides, disjoint);
  const howTheyPair = node.matching
    ? say`With ${code(printClause(matching))}, series pair up when the compared labels are equal.`
    : say`Series pair up only when all their labels are equal.`;
  const looser = [
    sumDenominator(node, sides, disjoint),
    infoSide && copyInfoLabels(context, node, sides, infoSide, disjoint),
    ...rematches(context, node, sides, disjoint),
  ];
  return {
    message: messageOf(node, disjoint, mapping),
    detail: say`${differences}${lost?.detail ?? ''}${disjoint.length > 0 ? '' : 'The sides share values, but never in the same combination. '}${howTheyPair}`,
    evidence,
    proposals: [
      lost?.proposal,
      mapping && applyMapping(context, node, sides, mapping),
      ...(smallDifference(mapping) ? [] : looser),
    ],
    mistake: true,
  };
};
