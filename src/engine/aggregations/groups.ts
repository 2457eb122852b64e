import { chosenLabels, matchKey, ONE_GROUP } from '../../model/labels/matching';
import { pacedMap } from '../../model/pacer';
import type { Aggregation } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';
import { ANNOTATIONS } from '../annotations';
import type { Context, Scalar } from '../context';
import { SortedValues } from '../sorted-values';
import { Table } from '../vectors/table';
import { mapRows, readRows, type Vector } from '../vectors/vector';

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

/** `count`, and `group`, which stops at 1. */
export function counting(highest: number): Aggregator {
  return async (grouped) => {
    const table = await groupTable(grouped);
    const { present, values, steps } = table;
    await readRows(grouped.input, grouped.context, (row, index) => {
      for (let step = 0, cell = grouped.groupOf[index] * steps; step < steps; step++, cell++) {
        present[cell] |= row.present[step];
        if (values[cell] < highest) values[cell] += row.present[step];
      }
    });
    return table;
  };
}

/** `max` for `sign` 1 and `min` for -1. NaN wins only when there is nothing else. */
export function groupExtreme(sign: 1 | -1): Aggregator {
  return async (grouped) => {
    const table = await groupTable(grouped);
    const { present, values, steps } = table;
    await readRows(floatsOf(grouped), grouped.context, (row, index) => {
      for (let step = 0, cell = grouped.groupOf[index] * steps; step < steps; step++, cell++) {
        if (row.present[step] === 0) continue;
        const beats = sign * row.values[step] > sign * values[cell] || Number.isNaN(values[cell]);
        if (beats || present[cell] === 0) values[cell] = row.values[step];
        present[cell] = 1;
      }
    });
    return table;
  };
}

/** By Welford's method. As in Prometheus it is not compensated, though `stdvar_over_time` is. */
export function groupVariance(finish: (variance: number) => number): Aggregator {
  return async (grouped) => {
    const { context, groupOf } = grouped;
    const table = await groupTable(grouped);
    const { present, values: squares, steps } = table;
    const means = context.budget.floats(squares.length);
    const counts = context.budget.integers(squares.length);
    await readRows(floatsOf(grouped), context, (row, index) => {
      for (let step = 0, cell = groupOf[index] * steps; step < steps; step++, cell++) {
        if (row.present[step] === 0) continue;
        present[cell] = 1;
        const deviation = row.values[step] - means[cell];
        means[cell] += deviation / ++counts[cell];
        squares[cell] += deviation * (row.values[step] - means[cell]);
      }
    });
    return mapRows(table, context, ({ values }, group, from, to) => {
      for (let step = from; step < to; step++)
        values[step] = finish(values[step] / counts[group * steps + step]);
    });
  };
}

/** The lowest and the highest of a parameter's values. Both are NaN if any is. */
export function boundsOf(param: Float64Array): [lowest: number, highest: number] {
  return [param.reduce((a, b) => Math.min(a, b)), param.reduce((a, b) => Math.max(a, b))];
}

export const quantile: Aggregator = async (grouped) => {
  const { node, param, members, context } = grouped;
  const [lowest, highest] = boundsOf(param);
  const span = withoutParens(node.param ?? node);
  if (!(highest <= 1)) context.annotations.add(ANNOTATIONS.invalidQuantile(highest), span);
  if (lowest < 0) context.annotations.add(ANNOTATIONS.invalidQuantile(lowest), span);

  const floats = floatsOf(grouped);
  const input = new Table(context, floats.series.length);
  await readRows(floats, context, (row, index) => input.append(floats.series[index], row));
  const table = await groupTable(grouped);
  const column = context.budget.floats(floats.series.length);
  const sorted = new SortedValues();
  for (const [group, indexes] of members.entries()) {
    for (let step = 0; step < table.steps; step++) {
      let size = 0;
      for (const index of indexes) {
        const cell = index * table.steps + step;
        if (input.present[cell] !== 0) column[size++] = input.values[cell];
      }
      sorted.clear();
      sorted.slideTo(column, 0, size);
      if (size > 0) table.setFloat(group, step, sorted.quantile(param[step]));
      if (context.pacer.due(10 * indexes.length)) await context.pacer.pause();
    }
  }
  return table;
};
