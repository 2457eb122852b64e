import { labelSets } from '../../model/labels/label-sets';
import { compareLabels, METRIC_NAME, type Labels } from '../../model/labels/labels';
import { dropsMetricName } from '../../model/labels/matching';
import type { Binary } from '../../promql/ast';
import { isSetOperator } from '../../promql/operators';
import { printExpr } from '../../promql/print';
import { disjointLabels } from '../causes/join-labels';
import { MAX_FETCHED_GROUPS } from '../limits';
import type { Querier } from '../querier';
import { filtered, matchingOf, seriesQuery } from '../queries';
import { oneSide, type Side } from '../syntax';
import {
  fetchGroups,
  fetchResults,
  hasTooManyGroups,
  largestGroups,
  type Group,
  type Groups,
} from './groups';

export type MatchStatus = 'duplicate' | 'left-only' | 'right-only' | 'matched';

export interface MatchGroup extends Readonly<Partial<Record<Side, Group>>> {
  readonly key: Labels;
  readonly status: MatchStatus;
  /** The labels in the key that keep the sides apart. */
  readonly marked: readonly string[];
  readonly results?: Group;
}

export interface JoinExplanation extends Omit<Groups, 'byKey'> {
  readonly counts: Readonly<Record<Side, { readonly total: number; readonly unmatched: number }>>;
  /** Trouble first. */
  readonly groups: readonly MatchGroup[];
  /** Only some of the groups were fetched. The counts still cover all. */
  readonly partial: boolean;
  /** Whether a group with no `results` is known to give none. */
  readonly resultsKnown: boolean;
}

export const MATCH_STATUSES: readonly MatchStatus[] = ['duplicate', 'left-only', 'right-only', 'matched'];

/** Whether a side of a group has more series than the operator allows. */
function isCrowded(node: Binary, left: Group | undefined, right: Group | undefined): boolean {
  if (isSetOperator(node.op)) return false;
  const [many, one] = oneSide(node) === 'left' ? [right, left] : [left, right];
  // The "one" side is refused even where it has no partner; the other only where it has.
  return one !== undefined && (one.size > 1 || (!node.group && (many?.size ?? 0) > 1));
}

function labelsIn(groups: Iterable<Group>): Labels[] {
  return [...groups].flatMap(({ members }) => labelSets(members));
}

/** With too many groups to fetch: the largest, where duplicates would be, and some that lack a partner. */
async function keysToFetch(
  node: Binary,
  sides: string[],
  lone: string[],
  querier: Querier,
): Promise<Labels[] | undefined> {
  const matching = matchingOf(node);
  const tooMany = (query: string) => hasTooManyGroups(query, matching, querier);
  if (!(await tooMany(sides[0])) && !(await tooMany(sides[1]))) return undefined;
  const keys: Labels[] = [];
  for (const query of [...sides, ...lone])
    keys.push(...(await largestGroups(query, matching, querier, MAX_FETCHED_GROUPS / 2)));
  return keys;
}

export async function explainJoin(node: Binary, querier: Querier): Promise<JoinExplanation> {
  const matching = matchingOf(node);
  const sides = [node.left, node.right].map(seriesQuery);
  const lone = sides.map((query, i) => filtered(query, 'unless', matching, sides[1 - i]));
  const keys = await keysToFetch(node, sides, lone, querier);
  const [lefts, rights] = [
    (await fetchGroups(sides[0], matching, querier, keys)).byKey,
    (await fetchGroups(sides[1], matching, querier, keys)).byKey,
  ];
  const { byKey: results, ...feedback } = await fetchResults(printExpr(node), matching, querier, keys);

  const bothThere = lefts.size > 0 && rights.size > 0;
  const whole = bothThere && !keys;
  const marked = whole
    ? disjointLabels({ left: labelsIn(lefts.values()), right: labelsIn(rights.values()) }, matching)
    : [];
  const groups = Array.from(new Map([...lefts, ...rights]), ([id, { key }]): MatchGroup => {
    const [left, right] = [lefts.get(id), rights.get(id)];
    // Not every source refuses every duplicate.
    const refused = bothThere && feedback.failure && isCrowded(node, left, right);
    const status = refused ? 'duplicate' : left && right ? 'matched' : left ? 'left-only' : 'right-only';
    return { key, status, marked, left, right, results: results.get(id) };
  });
  // The unmatched of both sides are sorted together, which puts near misses next to each other.
  const rank = ({ status }: MatchGroup) => (status === 'duplicate' ? 0 : status === 'matched' ? 2 : 1);
  groups.sort((a, b) => rank(a) - rank(b) || compareLabels(a.key, b.key));

  const count = async (i: number, own: typeof lefts, other: typeof lefts) => ({
    total: await querier.count(sides[i]),
    unmatched: keys
      ? await querier.count(lone[i])
      : [...own].reduce((sum, [id, { size }]) => sum + (other.has(id) ? 0 : size), 0),
  });
  const matchesOnLostName =
    matching.keyword === 'on' && matching.labels.includes(METRIC_NAME) && dropsMetricName(node);
  return {
    ...feedback,
    counts: { left: await count(0, lefts, rights), right: await count(1, rights, lefts) },
    groups,
    partial: keys !== undefined,
    resultsKnown: !feedback.failure && !matchesOnLostName,
  };
}
