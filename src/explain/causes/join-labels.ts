import { namesIn, valuesOf } from '../../model/labels/label-sets';
import { getLabel, METRIC_NAME, withLabel, type Labels } from '../../model/labels/labels';
import { formatMatcher } from '../../model/labels/matchers';
import { chosenLabels, matchKey, type LabelChoice } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import { parseFloatText } from '../../model/text/numbers';
import type { Binary, Expr } from '../../promql/ast';
import { selectorsIn } from '../../promql/walk';
import { filtered, matchingOf, seriesQuery } from '../queries';
import { otherSide, SIDES, type Side } from '../syntax';

// Works out, from the label sets of an operator's two sides, what keeps them apart and what would pair them.

export type Sides = Readonly<Record<Side, readonly Labels[]>>;

/** The series of one side of a join that have a partner on the other. */
export function withPartner(node: Binary, side: Side): string {
  return filtered(seriesQuery(node[side]), 'and', matchingOf(node), seriesQuery(node[otherSide(side)]));
}

function overlap(a: readonly string[], b: readonly string[]): string[] {
  const set = new Set(b);
  return a.filter((value) => set.has(value));
}

export function comparedLabels({ left, right }: Sides, choice: LabelChoice): string[] {
  return namesIn([...left, ...right].map((labels) => chosenLabels(labels, choice)));
}

/** The compared labels that keep the sides apart: they have no value in common, or only one side has the label. */
export function disjointLabels(sides: Sides, choice: LabelChoice): string[] {
  return comparedLabels(sides, choice).filter((name) => {
    const [left, right] = SIDES.map((side) => valuesOf(sides[side], name));
    return overlap(left, right).length === 0 || !left.some(Boolean) || !right.some(Boolean);
  });
}

/** The labels that the two sides' selectors ask different things of, such as `code`. */
export function labelsSetApart({ left, right }: Binary, names: readonly string[]): string[] {
  const asked = (side: Expr, label: string) =>
    selectorsIn(side)
      .flatMap(({ matchers }) => matchers.filter(({ name }) => name === label).map(formatMatcher))
      .join();
  return names.filter((label) => label !== METRIC_NAME && asked(left, label) !== asked(right, label));
}

export function ignoringAlso(choice: LabelChoice, names: readonly string[]): LabelChoice {
  if (choice.keyword === 'on')
    return { keyword: 'on', labels: choice.labels.filter((name) => !names.includes(name)) };
  return { keyword: 'ignoring', labels: [...new Set([...choice.labels, ...names])] };
}

/** How the sides pair under a clause: not at all, one to one, or with many on a side or on both. */
export function pairing(sides: Sides, choice: LabelChoice): 'none' | 'one-to-one' | Side | 'many-to-many' {
  const [left, right] = SIDES.map((side) => sides[side].map((labels) => matchKey(labels, choice)));
  if (overlap(left, right).length === 0) return 'none';
  const [manyLeft, manyRight] = [left, right].map((keys) => new Set(keys).size < keys.length);
  if (manyLeft && manyRight) return 'many-to-many';
  return manyLeft ? 'left' : manyRight ? 'right' : 'one-to-one';
}

/** Series that are all 1, like those of an `_info` metric, are there for their labels. */
export function isInfo(samples: readonly VectorSample[]): boolean {
  return samples.every(({ value }) => value === 1);
}

/** A way in which one value can be written differently on the two sides of an operator. */
export interface Difference {
  readonly kind: 'spaces' | 'port' | 'case';
  remove(value: string): string;
  /** The same for `label_replace`, as its first group. PromQL cannot change case. */
  readonly pattern?: string;
}

const DIFFERENCES: readonly Difference[] = [
  { kind: 'spaces', remove: (value) => value.trim(), pattern: String.raw`\s*(.*?)\s*` },
  { kind: 'port', remove: (value) => value.replace(/:\d+$/, ''), pattern: '(.*?)(?::[0-9]+)?' },
  { kind: 'case', remove: (value) => value.toLowerCase() },
];

/** What a value has in common with every other way to write it. */
export function normalized(value: string): string {
  return DIFFERENCES.reduce((rest, { remove }) => remove(rest), value);
}

/** A label that both sides have in effect, under different names or written differently. */
export interface LabelMapping {
  readonly name: string;
  /** The side that keeps its values under `from` instead. */
  readonly side: Side;
  readonly from: string;
  readonly difference?: Difference;
  /** The sides whose values agree only once that is removed. */
  readonly altered: readonly Side[];
}

function mappingOver(sides: Sides, name: string, side: Side, from: string): LabelMapping | undefined {
  // Small numbers coincide by chance.
  const telling = (values: string[]) =>
    values.filter((value) => value !== '' && parseFloatText(value) === undefined);
  const own = telling(valuesOf(sides[side], from));
  const wanted = telling(valuesOf(sides[otherSide(side)], name));
  if (overlap(own, wanted).length > 0) return { name, side, from, altered: [] };
  const difference = DIFFERENCES.find(
    ({ remove }) => overlap(own.map(remove), wanted.map(remove)).length > 0,
  );
  if (!difference) return undefined;
  const hasIt = (one: Side) =>
    (one === side ? own : wanted).some((value) => value !== difference.remove(value));
  return { name, side, from, difference, altered: SIDES.filter(hasIt) };
}

export function findMapping(sides: Sides, disjoint: readonly string[]): LabelMapping | undefined {
  for (const name of disjoint) {
    for (const side of SIDES.toReversed()) {
      const sources = [name, ...namesIn(sides[side]).filter((from) => from !== METRIC_NAME)];
      const mapping = sources.map((from) => mappingOver(sides, name, side, from)).find(Boolean);
      if (mapping) return mapping;
    }
  }
  return undefined;
}

/** The label that a side must copy for a mapping, if it must. */
export function copiedLabel(mapping: LabelMapping, side: Side): string | undefined {
  const from = side === mapping.side ? mapping.from : mapping.name;
  return from !== mapping.name || mapping.altered.includes(side) ? from : undefined;
}

/** What a side must remove from its values for a mapping. */
export function removedOn({ difference, altered }: LabelMapping, side: Side): Difference | undefined {
  return altered.includes(side) ? difference : undefined;
}

export function mapped(sides: Sides, mapping: LabelMapping): Sides {
  const [left, right] = SIDES.map((side) => {
    const from = copiedLabel(mapping, side);
    const cut = removedOn(mapping, side)?.remove ?? String;
    return from === undefined
      ? sides[side]
      : sides[side].map((labels) => withLabel(labels, mapping.name, cut(getLabel(labels, from))));
  });
  return { left, right };
}
