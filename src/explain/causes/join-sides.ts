import { groupBy } from '../../model/collections';
import { labelSets, namesIn } from '../../model/labels/label-sets';
import { getLabel, labelsKey, METRIC_NAME, withoutLabels, type Labels } from '../../model/labels/labels';
import { chosenLabels, type LabelChoice } from '../../model/labels/matching';
import { anyOf } from '../../model/labels/regex';
import type { Binary } from '../../promql/ast';
import { printValue } from '../../promql/print';
import { MAX_FETCHED_GROUPS } from '../limits';
import { inGroups } from '../nodes/groups';
import type { Querier, Subset } from '../querier';
import { filtered, groupSizes, matchingOf, seriesQuery, someOf } from '../queries';
import { otherSide, SIDES, type Side } from '../syntax';
import { disjointLabels, findMapping, ignoringAlso, normalized, pairing, type Sides } from './join-labels';

// Subsets of two large sides may have nothing to do with each other. The source is asked for the series that do.

export interface FetchedSides {
  readonly queries: Readonly<Record<Side, string>>;
  readonly fetched: Readonly<Record<Side, Subset>>;
  /** Of a side that is too large, some series, with those that come nearest to having a partner. */
  readonly sides: Sides;
  /** The labels that keep the sides apart, in all of their series. */
  readonly disjoint: readonly string[];
}

const SCRATCH_LABEL = 'promscope_scratch';

export function isWhole({ samples, total }: Subset): boolean {
  return samples.length === total;
}

async function fewOf(query: string, querier: Querier): Promise<Labels[]> {
  return labelSets((await querier.vector(someOf(query, MAX_FETCHED_GROUPS))).samples);
}

/** A subset of each side can miss the values that they share, so there the source has the last word. */
async function confirmed({ queries, disjoint }: FetchedSides, querier: Querier): Promise<string[]> {
  const names: string[] = [];
  for (const name of disjoint) {
    const on = { keyword: 'on', labels: [name] } as const;
    const shared = filtered(groupSizes(queries.left, on), 'and', on, groupSizes(queries.right, on));
    if ((await querier.count(shared)) === 0) names.push(name);
  }
  return names;
}

/** Some series of one group that pairs up under another clause. */
async function partners({ queries }: FetchedSides, choice: LabelChoice, querier: Querier): Promise<Sides> {
  const paired = await fewOf(filtered(queries.left, 'and', choice, queries.right), querier);
  const keys = paired.map((labels) => chosenLabels(labels, choice));
  const members = async (side: Side) =>
    keys.length > 0 ? fewOf(inGroups(queries[side], choice, keys.slice(0, 1)), querier) : [];
  return { left: await members('left'), right: await members('right') };
}

/** Series of the larger side that hold a value of the other's, under any label and however it is spelt. */
async function lookalikes(
  { queries, fetched, sides, disjoint }: FetchedSides,
  querier: Querier,
): Promise<Sides> {
  const larger = fetched.left.total > fetched.right.total ? 'left' : 'right';
  const values = disjoint.map((name) => normalized(getLabel(sides[otherSide(larger)][0], name)));
  const wanted = anyOf(values.filter(Boolean));
  if (wanted === '') return { left: [], right: [] };
  const names = namesIn(sides[larger]).filter((name) => name !== METRIC_NAME);
  const call = (name: string, input: string, ...args: string[]) =>
    `${name}(${input}, ${[SCRATCH_LABEL, ...args].map(printValue).join(', ')})`;
  const pattern = String.raw`(?i)(?:.*\|)?\s*(?:${wanted})(?::\d+)?\s*(?:\|.*)?`;
  const joined = call('label_join', queries[larger], '|', ...names);
  const flagged = call('label_replace', joined, 'alike', SCRATCH_LABEL, pattern);
  const scratch = [SCRATCH_LABEL];
  const alike = inGroups(flagged, { keyword: 'on', labels: scratch }, [[SCRATCH_LABEL, 'alike']]);
  const found = (await fewOf(alike, querier)).map((labels) => withoutLabels(labels, scratch));
  return { left: [], right: [], [larger]: found };
}

function merged(...subsets: readonly Sides[]): Sides {
  const [left, right] = SIDES.map((side) => {
    const series = subsets.flatMap((subset) => subset[side]);
    return Array.from(groupBy(series, labelsKey).values(), ([labels]) => labels);
  });
  return { left, right };
}

/** Nothing when a side is empty. */
export async function fetchSides(node: Binary, querier: Querier): Promise<FetchedSides | undefined> {
  const queries = { left: seriesQuery(node.left), right: seriesQuery(node.right) };
  const fetched = {
    left: await querier.variedSubset(queries.left),
    right: await querier.variedSubset(queries.right),
  };
  const [left, right] = SIDES.map((side) => labelSets(fetched[side].samples));
  if (left.length === 0 || right.length === 0) return undefined;
  const [sides, matching] = [{ left, right }, matchingOf(node)];
  const subsets = { queries, fetched, sides, disjoint: disjointLabels(sides, matching) };
  if (isWhole(fetched.left) && isWhole(fetched.right)) return subsets;
  const known = { ...subsets, disjoint: await confirmed(subsets, querier) };
  if (known.disjoint.length === 0) return known;
  const { disjoint } = known;
  const loose = ignoringAlso(matching, disjoint);
  const paired = pairing(sides, loose) === 'none' ? [await partners(known, loose, querier)] : [];
  const alike = findMapping(sides, disjoint) ? [] : [await lookalikes(known, querier)];
  return { ...known, sides: merged(...paired, ...alike, sides) };
}
