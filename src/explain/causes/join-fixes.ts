import { namesIn } from '../../model/labels/label-sets';
import { METRIC_NAME } from '../../model/labels/labels';
import { ONE_GROUP, type LabelChoice } from '../../model/labels/matching';
import { code, say, type Prose } from '../../model/text/prose';
import type { TextEdit } from '../../model/text/span';
import type { Binary } from '../../promql/ast';
import { isSetOperator } from '../../promql/operators';
import { printClause, printValue } from '../../promql/print';
import { selectorsIn } from '../../promql/walk';
import type { Proposal, CheckContext } from '../findings/check';
import { aggregateSides, callOn, setMatching } from '../findings/edits';
import { matchingOf } from '../queries';
import { otherSide, readsOneMetric, SIDES, type Side } from '../syntax';
import {
  comparedLabels,
  copiedLabel,
  disjointLabels,
  ignoringAlso,
  mapped,
  pairing,
  removedOn,
  type LabelMapping,
  type Sides,
} from './join-labels';

// Ways to pair two sides in which no series has a partner.

/** Past this many ignored labels, listing the ones to match on says more. */
const MAX_IGNORED = 2;

function hasUnlabelledSide(sides: Sides): boolean {
  return SIDES.some((side) => namesIn(sides[side]).every((name) => name === METRIC_NAME));
}

/** An operator's matching clause with some more labels left out, in its plainest form. */
function leavingOut(node: Binary, sides: Sides, ignored: readonly string[]): LabelChoice {
  const choice = ignoringAlso(matchingOf(node), ignored);
  const compared = comparedLabels(sides, choice);
  const long = choice.labels.length > Math.max(MAX_IGNORED, compared.length);
  return choice.keyword === 'ignoring' && (long || hasUnlabelledSide(sides))
    ? { keyword: 'on', labels: compared }
    : choice;
}

/** Whether a label that only the left has may get more values, as `code` does at the first 503. */
function leftMayGrow(node: Binary, sides: Sides, ignored: readonly string[]): boolean {
  const isFixed = (label: string) =>
    selectorsIn(node.left).some(({ matchers }) =>
      matchers.some(({ name, op }) => name === label && op === '='),
    );
  const onRight = namesIn(sides.right);
  return ignored.length > 0 && !ignored.some((name) => onRight.includes(name)) && !ignored.every(isFixed);
}

/** Stops comparing some labels, and allows the many-to-one match that may come of it. */
function rematch(
  context: CheckContext,
  node: Binary,
  sides: Sides,
  ignored: readonly string[],
): { title: Prose; edits: TextEdit[] } | undefined {
  const choice = leavingOut(node, sides, ignored);
  const pairs = pairing(sides, choice);
  const set = isSetOperator(node.op);
  if (pairs === 'none' || (pairs === 'many-to-many' && !set)) return undefined;
  const blind = comparedLabels(sides, choice).length === 0;
  // With nothing to compare, `and` lets every series through. Only beside a side with no labels is that its job.
  if (set && blind && !hasUnlabelledSide(sides)) return undefined;
  const many = pairs === 'one-to-one' ? leftMayGrow(node, sides, ignored) && 'left' : pairs;
  const group = set || node.group || !many ? undefined : `group_${many}`;
  const edits = ignored.length === 0 && !group ? [] : setMatching(context.query, node, choice, group);
  const clause = [printClause(choice), group].filter(Boolean).join(' ');
  return { title: say`Match with ${code(clause)}${blind ? ', which ignores every label' : ''}`, edits };
}

/** Leaves out the labels that keep the sides apart, or where none does, each label in turn. */
export function rematches(
  context: CheckContext,
  node: Binary,
  sides: Sides,
  disjoint: readonly string[],
): Proposal[] {
  const single = comparedLabels(sides, matchingOf(node)).map((name) => [name]);
  return (disjoint.length > 0 ? [disjoint] : single).flatMap((ignored) => {
    const matched = rematch(context, node, sides, ignored);
    if (matched) return matched;
    const choice = leavingOut(node, sides, ignored);
    if (node.matching || isSetOperator(node.op) || pairing(sides, choice) !== 'many-to-many') return [];
    if (comparedLabels(sides, choice).length > 0) return aggregateSides(node, SIDES, 'sum', choice);
    // With no label left to match on, only two subsets of one metric are likely to be meant as totals.
    return readsOneMetric(node) ? aggregateSides(node, SIDES, 'sum', ONE_GROUP) : [];
  });
}

/** Dividing one series by each part of a whole is rarely meant. */
export function sumDenominator(node: Binary, sides: Sides, own: readonly string[]): Proposal | undefined {
  const onLeft = namesIn(sides.left);
  if (node.op !== '/' || node.matching || own.some((name) => onLeft.includes(name))) return undefined;
  // The parts of a histogram or a summary do not add up to a whole.
  if (own.includes('le') || own.includes('quantile')) return undefined;
  const choice = leavingOut(node, sides, own);
  return pairing(sides, choice) === 'right' ? aggregateSides(node, ['right'], 'sum', choice) : undefined;
}

/** A product with an info metric is written to get that metric's labels. */
export function copyInfoLabels(
  { query }: CheckContext,
  node: Binary,
  sides: Sides,
  info: Side,
  disjoint: readonly string[],
): Proposal | undefined {
  const many = otherSide(info);
  const [own, others] = [info, many].map((side) =>
    namesIn(sides[side]).filter((name) => name !== METRIC_NAME),
  );
  const copied = own.filter((name) => !others.includes(name));
  const labels = own.filter((name) => others.includes(name) && !disjoint.includes(name));
  if (node.op !== '*' || node.matching || copied.length === 0 || labels.length === 0) return undefined;
  const [choice, keyword] = [{ keyword: 'on', labels } as const, `group_${many}`];
  return {
    title: say`Match with ${code(`${printClause(choice)} ${printClause({ keyword, labels: copied })}`)}`,
    edits: setMatching(query, node, choice, keyword, copied),
  };
}

export function applyMapping(
  context: CheckContext,
  node: Binary,
  sides: Sides,
  mapping: LabelMapping,
): Proposal | undefined {
  const { name, difference } = mapping;
  if (difference && !difference.pattern) return undefined;
  const relabeled = mapped(sides, mapping);
  const matched = rematch(context, node, relabeled, disjointLabels(relabeled, matchingOf(node)));
  if (!matched) return undefined;
  const [left, right] = SIDES.map((side) => {
    const from = copiedLabel(mapping, side);
    const args = [name, '$1', from ?? '', removedOn(mapping, side)?.pattern ?? '(.*)'];
    return from === undefined
      ? []
      : callOn(node[side], 'label_replace', '', `, ${args.map(printValue).join(', ')}`);
  });
  const title =
    difference && mapping.from === name
      ? say`Match ${code(name)} without its ${difference.kind}`
      : say`Copy ${code(mapping.from)} to ${code(name)}`;
  return { title, edits: [...left, ...matched.edits, ...right] };
}
