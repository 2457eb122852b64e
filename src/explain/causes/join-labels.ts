import { namesIn, valuesOf } from '../../model/labels/label-sets';
import { METRIC_NAME, type Labels } from '../../model/labels/labels';
import { formatMatcher } from '../../model/labels/matchers';
import { chosenLabels, matchKey, type LabelChoice } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import type { Binary, Expr } from '../../promql/ast';
import { selectorsIn, SIDES, type Side } from '../syntax';

// Works out, from the label sets of an operator's two sides, what keeps them apart and what would pair them.

export type Sides = Readonly<Record<Side, readonly Labels[]>>;

export function overlap(a: readonly string[], b: readonly string[]): string[] {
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
