import { namesIn, valuesOf } from '../../model/label-sets';
import { getLabel, METRIC_NAME, withLabel, type Labels } from '../../model/labels';
import { formatMatcher } from '../../model/matchers';
import { chosenLabels, matchKey, type LabelChoice } from '../../model/matching';
import { parseFloatText } from '../../model/numbers';
import type { VectorSample } from '../../model/results';
import type { Binary, Expr } from '../../promql/ast';
import { otherSide, selectorsIn, SIDES, type Side } from '../syntax';

// Works out, from the label sets of an operator's two sides, what keeps them apart and what would pair them.

export type Sides = Readonly<Record<Side, readonly Labels[]>>;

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

/** A label that both sides have in effect, under different names or with different ports. */
export interface Bridge {
  readonly name: string;
  /** The side that keeps its values under `from` instead. */
  readonly side: Side;
  readonly from: string;
  /** The sides whose values agree only once their port is cut off. */
  readonly ports: readonly Side[];
}

export const WITHOUT_PORT = '(.*?)(?::[0-9]+)?';

function withoutPort(value: string): string {
  return value.replace(/:\d+$/, '');
}

function bridgeOver(sides: Sides, name: string, side: Side, from: string): Bridge | undefined {
  // Small numbers coincide by chance.
  const telling = (values: string[]) =>
    values.filter((value) => value !== '' && parseFloatText(value) === undefined);
  const own = telling(valuesOf(sides[side], from));
  const wanted = telling(valuesOf(sides[otherSide(side)], name));
  if (overlap(own, wanted).length > 0) return { name, side, from, ports: [] };
  if (overlap(own.map(withoutPort), wanted.map(withoutPort)).length === 0) return undefined;
  const hasPort = (one: Side) => (one === side ? own : wanted).some((value) => value !== withoutPort(value));
  return { name, side, from, ports: SIDES.filter(hasPort) };
}

export function findBridge(sides: Sides, disjoint: readonly string[]): Bridge | undefined {
  for (const name of disjoint) {
    for (const side of SIDES.toReversed()) {
      const sources = [name, ...namesIn(sides[side]).filter((from) => from !== METRIC_NAME)];
      const bridge = sources.map((from) => bridgeOver(sides, name, side, from)).find(Boolean);
      if (bridge) return bridge;
    }
  }
  return undefined;
}

/** The label that a side must copy to cross a bridge, if it must. */
export function copiedLabel(bridge: Bridge, side: Side): string | undefined {
  const from = side === bridge.side ? bridge.from : bridge.name;
  return from !== bridge.name || bridge.ports.includes(side) ? from : undefined;
}

export function across(sides: Sides, bridge: Bridge): Sides {
  const [left, right] = SIDES.map((side) => {
    const from = copiedLabel(bridge, side);
    const cut = bridge.ports.includes(side) ? withoutPort : String;
    return from === undefined
      ? sides[side]
      : sides[side].map((labels) => withLabel(labels, bridge.name, cut(getLabel(labels, from))));
  });
  return { left, right };
}
