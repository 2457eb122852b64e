import { namesIn, valuesOf } from '../../model/labels/label-sets';
import { getLabel, labelEntries, type Labels } from '../../model/labels/labels';
import { matchKey, type LabelChoice } from '../../model/labels/matching';
import { code, codeList, say, valueList, type Prose } from '../../model/text/prose';
import type { TextEdit } from '../../model/text/span';
import type { Aggregation, Binary } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import { printClause, printExpr } from '../../promql/print';
import { nodesOf, selectorsIn } from '../../promql/walk';
import type { Check, CheckContext, Evidence, ParsedQuery, Proposal } from '../findings/check';
import { keepLabel, keepsLabel, replace, rewriteClause } from '../findings/edits';
import type { Querier } from '../querier';
import { matchingOf } from '../queries';
import { isJoin, mergersIn, otherSide, readsOneMetric, SIDES, type Side } from '../syntax';
import { insertClause } from '../tree/edits/clauses';
import { whenItLastHeld } from './filters';
import { copyInfoLabels, applyMapping, rematches, sumDenominator } from './join-fixes';
import {
  findMapping,
  ignoringAlso,
  isInfo,
  labelsSetApart,
  mapped,
  withPartner,
  type LabelMapping,
  type Sides,
} from './join-labels';
import { fetchSides, isWhole, type FetchedSides } from './join-sides';
import { countValues } from './value-search';

// Says and shows how the two sides of an operator differ, when no series has a partner.

/** Labels that one side of an operator lacks only because it aggregates them away. */
interface Loss {
  readonly side: Side;
  readonly labels: readonly string[];
  readonly droppers: readonly Aggregation[];
}

async function lossOn(
  context: CheckContext,
  node: Binary,
  side: Side,
  lacking: readonly string[],
): Promise<Loss[]> {
  const droppers = mergersIn(node[side]).filter((one) => lacking.some((name) => !keepsLabel(one, name)));
  const input = droppers.at(-1)?.expr;
  // In a share of the whole, such as `x / sum(x)`, the labels are meant to go.
  const others = [node[otherSide(side)], ...mergersIn(node[otherSide(side)]).map(({ expr }) => expr)];
  if (!input || others.some((other) => printExpr(other) === printExpr(input))) return [];
  const available = await context.querier.labelNames(input);
  return lacking.every((name) => available.includes(name)) ? [{ side, labels: lacking, droppers }] : [];
}

/** Makes an aggregation keep several labels. Its clause is written anew, as single edits to it would overlap. */
function keepLabels(query: ParsedQuery, aggregation: Aggregation, names: readonly string[]): TextEdit[] {
  const { grouping } = aggregation;
  const [first, ...rest] = names.filter((name) => !keepsLabel(aggregation, name));
  if (rest.length === 0) return first ? keepLabel(aggregation, first, true, query.text) : [];
  if (!grouping) return [insertClause(aggregation.from + aggregation.op.length, 'by', names, query.text)];
  const labels =
    grouping.keyword === 'by'
      ? [...grouping.labels, first, ...rest]
      : grouping.labels.filter((name) => !names.includes(name));
  return [replace(grouping, rewriteClause(query, grouping, { keyword: grouping.keyword, labels }))];
}

/** Says which of the labels that keep the sides apart were there before an aggregation, and keeps them. */
async function aggregatedLabels(
  context: CheckContext,
  node: Binary,
  sides: Sides,
  disjoint: readonly string[],
): Promise<{ detail: Prose; proposal?: Proposal } | undefined> {
  const losses: Loss[] = [];
  for (const side of SIDES) {
    const lacking = disjoint.filter((name) => !namesIn(sides[side]).includes(name));
    losses.push(...(await lossOn(context, node, side, lacking)));
  }
  if (losses.length === 0) return undefined;
  const labels = losses.flatMap((loss) => loss.labels);
  // With `code` kept, `x{code="500"} / x` would divide each series by itself.
  const pointless = readsOneMetric(node) && labelsSetApart(node, labels).length > 0;
  const where = losses.length === 1 ? `on the ${losses[0].side}` : 'on both sides';
  return {
    detail: losses.flatMap(
      (loss) => say`On the ${loss.side}, ${code(loss.droppers[0].op)} drops ${codeList(loss.labels)}. `,
    ),
    proposal: pointless
      ? undefined
      : {
          title: say`Keep ${codeList(labels)} ${where}`,
          edits: losses.flatMap((loss) =>
            loss.droppers.flatMap((one) => keepLabels(context.query, one, loss.labels)),
          ),
        },
  };
}

const MAX_DESCRIBED = 2;

async function describeSides(
  { queries, fetched, sides, disjoint }: FetchedSides,
  querier: Querier,
): Promise<Prose> {
  const values = (side: Side, name: string) => valuesOf(sides[side], name).filter(Boolean);
  const list = async (side: Side, name: string) => {
    const total = isWhole(fetched[side]) ? undefined : await countValues(queries[side], name, querier);
    return valueList(values(side, name), 2, 'or', total);
  };
  const oneSided = SIDES.flatMap((side) => {
    const own = disjoint.filter((name) => values(otherSide(side), name).length === 0);
    return own.length > 0 ? say`Only the ${side} has ${codeList(own)}. ` : [];
  });
  const onBoth = disjoint.filter((name) => SIDES.every((side) => values(side, name).length > 0));
  const differing: Prose[] = [];
  for (const name of onBoth.slice(0, MAX_DESCRIBED)) {
    const [left, right] = [await list('left', name), await list('right', name)];
    differing.push(say`${code(name)} is ${left} on the left, and ${right} on the right. `);
  }
  return [...differing.flat(), ...oneSided];
}

function describeMapping({ name, side, from, difference }: LabelMapping): Prose {
  const renamed = from === name ? [] : say`The ${side} has values of ${code(name)} under ${code(from)}. `;
  if (difference?.kind === 'spaces') return say`${renamed}A space at either end is part of a value. `;
  if (difference?.kind !== 'case') return renamed;
  return say`${renamed}Upper and lower case differ, and PromQL cannot change them: a ${code('lowercase')} relabeling rule can, at the scrape. `;
}

/** One series of each side, as alike as can be found. */
function nearestPair(
  sides: Sides,
  matching: LabelChoice,
  disjoint: readonly string[],
  mapping?: LabelMapping,
): Evidence {
  const { left, right } = mapping ? mapped(sides, mapping) : sides;
  const choice: LabelChoice = mapping
    ? { keyword: 'on', labels: [mapping.name] }
    : ignoringAlso(matching, disjoint);
  const keysOnRight = new Set(right.map((labels) => matchKey(labels, choice)));
  const at = Math.max(
    left.findIndex((labels) => keysOnRight.has(matchKey(labels, choice))),
    0,
  );
  const [key, entries] = [matchKey(left[at], choice), labelEntries(left[at])];
  // A would-be partner comes before any series that merely shares more labels.
  const likeness = (other: Labels) =>
    entries.filter(([name, value]) => getLabel(other, name) === value).length +
    (matchKey(other, choice) === key ? entries.length : 0);
  const scores = right.map(likeness);
  const nearest = scores.reduce((best, score, i) => (score > scores[best] ? i : best), 0);
  return {
    rows: [
      { side: 'left', labels: sides.left[at] },
      { side: 'right', labels: sides.right[nearest] },
    ],
    marked: [...new Set([...disjoint, ...(mapping ? [mapping.from] : [])])],
  };
}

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
