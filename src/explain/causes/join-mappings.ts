import { namesIn, valuesOf } from '../../model/labels/label-sets';
import { getLabel, METRIC_NAME, withLabel } from '../../model/labels/labels';
import { parseFloatText } from '../../model/text/numbers';
import { otherSide, SIDES, type Side } from '../syntax';
import { overlap, type Sides } from './join-labels';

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
