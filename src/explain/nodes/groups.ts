import { groupBy } from '../../model/collections';
import { labelSets } from '../../model/labels/label-sets';
import { compareLabels, labelEntries, type Labels } from '../../model/labels/labels';
import { chosenLabels, listsLabels, matchKey, type LabelChoice } from '../../model/labels/matching';
import type { Annotation, VectorSample } from '../../model/results';
import { printValue } from '../../promql/print';
import type { SourceFailure } from '../../sources/source-error';
import { queryFailureOf } from '../findings/outcome';
import { MAX_FETCHED_GROUPS } from '../limits';
import type { Querier } from '../querier';
import { filtered, groupSizes, someOf } from '../queries';

/** The series that a clause puts together. */
export interface Group {
  readonly key: Labels;
  /** All of them, unless `size` is larger. */
  readonly members: readonly VectorSample[];
  readonly size: number;
}

export interface Groups {
  /** By `matchKey`. */
  readonly byKey: ReadonlyMap<string, Group>;
  readonly annotations: readonly Annotation[];
  readonly failure?: SourceFailure;
}

function literalSeries(labels: Labels): string {
  return labelEntries(labels).reduce(
    (inner, [name, value]) =>
      `label_replace(${inner}, ${printValue(name)}, ${printValue(value.split('$').join('$$'))}, "a", ".*")`,
    'vector(1)',
  );
}

/** The series of `query` that fall in one of the given groups. */
export function inGroups(query: string, choice: LabelChoice, groups: readonly Labels[]): string {
  return filtered(query, 'and', choice, groups.map(literalSeries).join(' or '));
}

/** The keys of a query's largest groups. */
export async function largestGroups(
  query: string,
  choice: LabelChoice,
  querier: Querier,
  maxGroups = MAX_FETCHED_GROUPS,
): Promise<Labels[]> {
  return labelSets((await querier.vector(`topk(${maxGroups}, ${groupSizes(query, choice)})`)).samples);
}

/** Whether a query has so many groups that not even one series of each can be fetched. */
export async function hasTooManyGroups(
  query: string,
  choice: LabelChoice,
  querier: Querier,
): Promise<boolean> {
  return (
    (await querier.count(query)) > querier.maxSeries &&
    (await querier.count(groupSizes(query, choice))) > querier.maxSeries
  );
}

/** Every group of a query, or only those with the given keys. Sizes are exact even where members are left out. */
export async function fetchGroups(
  whole: string,
  choice: LabelChoice,
  querier: Querier,
  keys?: readonly Labels[],
): Promise<Groups> {
  const query = keys ? inGroups(whole, choice, keys) : whole;
  const keyOf = ({ labels }: VectorSample) => matchKey(labels, choice);
  const sizes =
    (await querier.count(query)) > querier.maxSeries
      ? (await querier.vector(groupSizes(query, choice))).samples
      : undefined;
  const { samples, annotations } = await querier.vector(
    sizes ? someOf(query, Math.max(Math.floor(querier.maxSeries / sizes.length), 1), choice) : query,
  );
  const membersByKey = groupBy(
    samples.toSorted((a, b) => compareLabels(a.labels, b.labels)),
    keyOf,
  );
  const entries = (sizes ?? [...membersByKey.values()].map(([first]) => first)).map(
    (sample): [string, Group] => {
      const members = membersByKey.get(keyOf(sample)) ?? [];
      return [
        keyOf(sample),
        { key: chosenLabels(sample.labels, choice), members, size: sizes ? sample.value : members.length },
      ];
    },
  );
  return { byKey: new Map(entries), annotations };
}

/** The same for a node's own result, whose failure leaves its inputs still worth showing. */
export function fetchResults(...request: Parameters<typeof fetchGroups>): Promise<Groups> {
  return fetchGroups(...request).catch((error: unknown) => ({
    byKey: new Map(),
    annotations: [],
    failure: queryFailureOf(error),
  }));
}

/** A heading for the group whose key has no label. */
export function keyless(choice: LabelChoice): string {
  if (!listsLabels(choice)) return 'Series with no other label';
  return choice.labels.length > 0 ? `Series with no ${choice.labels.join(' or ')}` : 'All series';
}
