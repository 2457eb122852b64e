import { chosenLabels, matchKey, ONE_GROUP } from '../../model/labels/matching';
import { pacedMap } from '../../model/pacer';
import type { Aggregation } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';
import type { Context, Scalar } from '../context';
import { ANNOTATIONS } from '../annotations';
import { Table } from '../vectors/table';
import { mapRows, type Vector } from '../vectors/vector';

/** An aggregation's input, with each series' group as a number. */
export interface Grouped {
  readonly node: Aggregation;
  readonly input: Vector;
  /** Empty when the operator takes no number. */
  readonly param: Scalar;
  readonly groupOf: readonly number[];
  /** Each group's series, in order. */
  readonly members: readonly (readonly number[])[];
  readonly context: Context;
}

export type Aggregator = (grouped: Grouped) => Promise<Vector>;

export async function groupSeries(
  node: Aggregation,
  input: Vector,
  param: Scalar,
  context: Context,
): Promise<Grouped> {
  const { grouping = ONE_GROUP } = node;
  const numbers = new Map<string, number>();
  const members: number[][] = [];
  const groupOf = await pacedMap(input.series, context.pacer, ({ labels }, index) => {
    const key = matchKey(labels, grouping);
    let group = numbers.get(key);
    if (group === undefined) numbers.set(key, (group = members.push([index]) - 1));
    else members[group].push(index);
    return group;
  });
  return { node, input, param, groupOf, members, context };
}

/** A table with an empty series for each group. */
export async function groupTable({ node, input, members, context }: Grouped): Promise<Table> {
  const table = new Table(context, members.length);
  await pacedMap(members, context.pacer, (indexes) =>
    table.add({
      labels: chosenLabels(input.series[indexes[0]].labels, node.grouping ?? ONE_GROUP),
      dropsName: context.options.delayedNameRemoval && indexes.some((index) => input.series[index].dropsName),
    }),
  );
  return table;
}

/** The input without its histograms, and an annotation if it had any. */
export function floatsOf({ node, input, context }: Grouped): Vector {
  const span = node.op === 'topk' || node.op === 'bottomk' ? node : withoutParens(node.expr);
  return mapRows(input, context, (row, _, from, to) => {
    if (!row.histograms?.slice(from, to).some(Boolean)) return;
    context.annotations.add(ANNOTATIONS.ignoredInAggregation(node.op), span);
    row.dropHistograms(from, to);
  });
}
