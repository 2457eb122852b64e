import { compareLabels, getLabel } from '../../model/labels/labels';
import { pacedSort } from '../../model/pacer';
import { compareStrings } from '../../model/text/strings';
import type { Call } from '../../promql/ast';
import { ANNOTATIONS } from '../annotations';
import { stringOf, vectorOf } from '../context';
import { toTable, type Table } from '../vectors/table';
import { mapRows } from '../vectors/vector';
import type { FunctionDefinition, FunctionFamily } from './definition';

type Order = (table: Table, call: Call) => (a: number, b: number) => number;

/** Ascending for `sign` 1 and descending for -1, with NaN last either way. */
export function compareValues(a: number, b: number, sign: number): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return a === b ? 0 : a < b ? -sign : sign;
}

/** Runs of digits compare as numbers, so `cpu2` comes before `cpu10`. */
function compareNaturally(a: string, b: string): number {
  if (a === b) return 0;
  const [left, right] = [a, b].map((text) => text.match(/\d+|\D+/g) ?? []);
  for (let i = 0; i < left.length && i < right.length; i++) {
    const numeric = /^\d/.test(left[i]) && /^\d/.test(right[i]);
    const order = numeric ? Number(BigInt(left[i]) - BigInt(right[i])) : compareStrings(left[i], right[i]);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function byValue(sign: number): Order {
  return ({ values }) =>
    (a, b) =>
      compareValues(values[a], values[b], sign);
}

function byLabels(sign: number): Order {
  return ({ series }, { args }) => {
    const names = args.slice(1).map(stringOf);
    return (a, b) => {
      const [left, right] = [series[a].labels, series[b].labels];
      for (const name of names) {
        const order = compareNaturally(getLabel(left, name), getLabel(right, name));
        if (order !== 0) return sign * order;
      }
      return sign * compareLabels(left, right);
    };
  };
}

function sorting(order: Order, floatsOnly: boolean): FunctionDefinition {
  return async (call, context) => {
    let vector = await vectorOf(call.args[0], context);
    if (floatsOnly) vector = mapRows(vector, context, (row, _, from, to) => row.dropHistograms(from, to));
    if (context.timeline.count > 1) {
      context.annotations.add(ANNOTATIONS.sortInRange(), call);
      return vector;
    }
    const table = await toTable(vector, context);
    const indexes = await pacedSort([...table.series.keys()], context.pacer, order(table, call));
    return {
      series: indexes.map((index) => table.series[index]),
      read: (at, row) => table.read(indexes[at], row),
    };
  };
}

export const SORT_FUNCTIONS: FunctionFamily = {
  sort: sorting(byValue(1), true),
  sort_desc: sorting(byValue(-1), true),
  sort_by_label: sorting(byLabels(1), false),
  sort_by_label_desc: sorting(byLabels(-1), false),
};
