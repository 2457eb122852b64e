import { valuesOf } from '../../model/labels/label-sets';
import { getLabel, labelEntries, type Labels } from '../../model/labels/labels';
import { matchKey, type LabelChoice } from '../../model/labels/matching';
import { code, codeList, say, valueList, type Prose } from '../../model/text/prose';
import type { Evidence } from '../findings/check';
import type { Querier } from '../querier';
import { otherSide, SIDES, type Side } from '../syntax';
import { ignoringAlso, type Sides } from './join-labels';
import { mapped, type LabelMapping } from './join-mappings';
import { isWhole, type FetchedSides } from './join-sides';
import { countValues } from './value-search';

// Says and shows how the two sides of an operator differ.

const MAX_DESCRIBED = 2;

export async function describeSides(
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

export function describeMapping({ name, side, from, difference }: LabelMapping): Prose {
  const renamed = from === name ? [] : say`The ${side} has values of ${code(name)} under ${code(from)}. `;
  if (difference?.kind === 'spaces') return say`${renamed}A space at either end is part of a value. `;
  if (difference?.kind !== 'case') return renamed;
  return say`${renamed}Upper and lower case differ, and PromQL cannot change them: a ${code('lowercase')} relabeling rule can, at the scrape. `;
}

/** One series of each side, as alike as can be found. */
export function nearestPair(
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
