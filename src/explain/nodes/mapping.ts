import { compareLabels } from '../../model/labels/labels';
import { ALL_LABELS } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import type { Expr } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { childrenOf, withoutParens } from '../../promql/walk';
import type { Querier, Subset } from '../querier';
import { seriesQuery } from '../queries';
import { hasSeries, isCall } from '../syntax';
import { fetchGroups, fetchResults, largestGroups, type Groups } from './groups';
import { relabelingOf } from './label-functions';

/** What a node that works a series at a time makes of each. */
export interface MappingExplanation extends Omit<Groups, 'byKey'> {
  readonly total: number;
  /** For all of the input's series, unless `total` is larger. A series with no output is dropped. */
  readonly rows: readonly { readonly input: VectorSample; readonly output?: VectorSample }[];
}

export async function explainMapping(node: Expr, input: Expr, querier: Querier): Promise<MappingExplanation> {
  const query = seriesQuery(input);
  const total = await querier.count(query);
  const keys = total > querier.maxSeries ? await largestGroups(query, ALL_LABELS, querier) : undefined;
  const inputs = await fetchGroups(query, ALL_LABELS, querier, keys);
  const relabeling = node.kind === 'call' ? relabelingOf(node) : undefined;
  const { byKey: outputs, ...feedback } = relabeling
    ? inputs
    : await fetchResults(printExpr(node), ALL_LABELS, querier, keys);
  const rows = [...inputs.byKey].flatMap(([key, { members }]) =>
    members.map((sample) => {
      if (relabeling)
        return {
          input: sample,
          output: { ...sample, labels: relabeling.apply(sample.labels) ?? sample.labels },
        };
      const candidates = outputs.get(key)?.members ?? [];
      // Series that differ only in name can only have come through a filter, which keeps the name.
      const same = candidates.find(({ labels }) => compareLabels(labels, sample.labels) === 0);
      return { input: sample, output: members.length > 1 ? same : candidates.at(0) };
    }),
  );
  return { ...feedback, total, rows: rows.sort((a, b) => compareLabels(a.input.labels, b.input.labels)) };
}

const NOT_ONE_FOR_ONE = ['absent', 'absent_over_time', 'scalar', 'info'];
const SORTS = ['sort', 'sort_desc', 'sort_by_label', 'sort_by_label_desc'];

/** The input whose series a node keeps one for one, if it has such an input. */
export function mappedInput(node: Expr): Expr | undefined {
  return isCall(node, ...NOT_ONE_FOR_ONE, ...SORTS) ? undefined : childrenOf(node).find(hasSeries);
}

export interface ScalarValue {
  readonly expr: Expr;
  readonly value: number | undefined;
}

/** The values of a node's scalar inputs that are not written out as numbers. */
export async function computedScalars(node: Expr, querier: Querier): Promise<ScalarValue[]> {
  const values: ScalarValue[] = [];
  for (const expr of childrenOf(node).map(withoutParens)) {
    if (typeOf(expr) === 'scalar' && expr.kind !== 'number')
      values.push({ expr, value: await querier.value(printExpr(expr)) });
  }
  return values;
}

export async function explainValue(
  node: Expr,
  querier: Querier,
): Promise<{ inputCount?: number; result: Subset }> {
  const input = childrenOf(node).find(hasSeries);
  const query = printExpr(node);
  return {
    inputCount: input && (await querier.count(seriesQuery(input))),
    result: hasSeries(node) ? await querier.subset(query) : await querier.vector(query),
  };
}
