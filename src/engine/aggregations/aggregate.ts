import type { Aggregation, AggregationOperator } from '../../promql/ast';
import { scalarOf, vectorOf, type Context } from '../context';
import type { Vector } from '../vectors/vector';
import { countValues } from './count-values';
import { counting, groupExtreme, groupSeries, groupVariance, quantile, type Aggregator } from './groups';
import { firstK, sampleByRatio } from './limit';
import { rankedK } from './top';
import { groupTotal } from './total';

const AGGREGATORS: Record<AggregationOperator, Aggregator> = {
  sum: groupTotal(false),
  avg: groupTotal(true),
  count: counting(Infinity),
  group: counting(1),
  max: groupExtreme(1),
  min: groupExtreme(-1),
  stdvar: groupVariance((value) => value),
  stddev: groupVariance(Math.sqrt),
  quantile,
  count_values: countValues,
  topk: rankedK(1),
  bottomk: rankedK(-1),
  limitk: firstK,
  limit_ratio: sampleByRatio,
};

export async function aggregate(node: Aggregation, context: Context): Promise<Vector> {
  const param =
    node.param && node.op !== 'count_values' ? await scalarOf(node.param, context) : new Float64Array(0);
  const input = await vectorOf(node.expr, context);
  return AGGREGATORS[node.op](await groupSeries(node, input, param, context));
}
