import { QueryError } from '../../model/query-error';
import { formatFloatGeneral } from '../../model/text/numbers';
import { withoutParens } from '../../promql/walk';
import { ANNOTATIONS } from '../annotations';
import { mapRows } from '../vectors/vector';
import { boundsOf } from './folds';
import type { Aggregator, Grouped } from './groups';
import { labelsHash } from './labels-hash';

/** The largest k of any step, once it is known that Prometheus would take them all. */
export function checkedK({ node, param }: Grouped): number {
  const [lowest, highest] = boundsOf(param);
  const fail = (message: string) => new QueryError('execution', message, node.param);
  if (highest < 1) return 0;
  if (Number.isNaN(highest)) throw fail('Parameter value is NaN');
  if (lowest <= -(2 ** 63)) throw fail(`Scalar value ${formatFloatGeneral(lowest)} underflows int64`);
  if (highest >= 2 ** 63 - 1024) throw fail(`Scalar value ${formatFloatGeneral(highest)} overflows int64`);
  return Math.trunc(highest);
}

/** `limitk`: at each step, the first k of each group. */
export const firstK: Aggregator = async (grouped) => {
  const { input, param, groupOf, members, context } = grouped;
  checkedK(grouped);
  const taken = context.budget.integers(members.length * param.length);
  return mapRows(input, context, (row, index, from, to) => {
    const offset = groupOf[index] * param.length;
    for (let step = from; step < to; step++) {
      if (row.present[step] !== 0 && ++taken[offset + step] > param[step]) row.set(step, undefined);
    }
  });
};

/** `limit_ratio`: the labels' hash places each series from 0 to 1. A negative ratio takes from the other end. */
export const sampleByRatio: Aggregator = async ({ node, input, param, context }) => {
  const [lowest, highest] = boundsOf(param);
  const span = withoutParens(node.param ?? node);
  if (Number.isNaN(highest)) throw new QueryError('execution', 'Ratio value is NaN', span);
  if (highest > 1) context.annotations.add(ANNOTATIONS.invalidRatio(highest), span);
  if (lowest < -1) context.annotations.add(ANNOTATIONS.invalidRatio(lowest), span);
  return mapRows(input, context, (row, index, from, to) => {
    const place = Number(labelsHash(input.series[index].labels)) / 2 ** 64;
    for (let step = from; step < to; step++) {
      if (!(param[step] >= 0 ? place < param[step] : place >= 1 + param[step])) row.set(step, undefined);
    }
  });
};
