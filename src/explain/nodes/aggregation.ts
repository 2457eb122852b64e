import { compareLabels } from '../../model/labels/labels';
import { ONE_GROUP, type LabelChoice } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import type { Aggregation } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { withoutParens } from '../../promql/walk';
import type { Querier } from '../querier';
import { groupSizes, seriesQuery } from '../queries';
import {
  fetchGroups,
  fetchResults,
  hasTooManyGroups,
  largestGroups,
  type Group,
  type Groups,
} from './groups';

export interface AggregatedGroup extends Group {
  /** One series, except from `topk` and its kin and from `count_values`. */
  readonly results: readonly VectorSample[];
  /** How many there are, fetched or not. */
  readonly resultCount: number;
}

export interface AggregationExplanation extends Omit<Groups, 'byKey'> {
  readonly seriesCount: number;
  readonly groupCount: number;
  /** All of them, or the largest when `groupCount` is larger. */
  readonly groups: readonly AggregatedGroup[];
}

/** `count_values` adds a label to its results, which is no part of their group. */
function resultChoice({ op, param }: Aggregation, choice: LabelChoice): LabelChoice {
  const added = op === 'count_values' && param ? withoutParens(param) : undefined;
  return added?.kind === 'string' && choice.keyword === 'without'
    ? { ...choice, labels: [...choice.labels, added.value] }
    : choice;
}

export async function explainAggregation(
  node: Aggregation,
  querier: Querier,
): Promise<AggregationExplanation> {
  const input = seriesQuery(node.expr);
  const choice = node.grouping ?? ONE_GROUP;
  const keys = (await hasTooManyGroups(input, choice, querier))
    ? await largestGroups(input, choice, querier)
    : undefined;
  const { byKey } = await fetchGroups(input, choice, querier, keys);
  const { byKey: results, ...feedback } = await fetchResults(
    printExpr(node),
    resultChoice(node, choice),
    querier,
    keys,
  );
  const groups = Array.from(byKey, ([key, group]) => ({
    ...group,
    results: results.get(key)?.members ?? [],
    resultCount: results.get(key)?.size ?? 0,
  }));
  return {
    ...feedback,
    seriesCount: await querier.count(input),
    groupCount: keys ? await querier.count(groupSizes(input, choice)) : groups.length,
    groups: groups.sort((a, b) => compareLabels(a.key, b.key)),
  };
}
