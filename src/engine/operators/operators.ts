import { scaleHistogram } from '../../model/histogram/arithmetic';
import { dropsMetricName } from '../../model/labels/matching';
import type { Binary, Unary } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import type { Context, Scalar, Value } from '../context';
import { dropNames } from '../vectors/names';
import { mapRows, type Vector } from '../vectors/vector';
import { join } from './join';
import { applyToRows, arithmetic, holds, operandOf, PairOperator } from './pairs';
import { filterByPartner, union } from './sets';

function combineScalars({ op }: Binary, left: Scalar, right: Scalar): Scalar {
  for (let step = 0; step < left.length; step++) {
    const [a, b] = [left[step], right[step]];
    left[step] = isComparison(op) ? Number(holds(op, a, b)) : arithmetic(op, a, b);
  }
  return left;
}

function combineWithScalar(
  node: Binary,
  vector: Vector,
  scalar: Scalar,
  scalarFirst: boolean,
  context: Context,
) {
  const number = operandOf(scalar);
  const combined = applyToRows(
    new PairOperator(node, scalarFirst),
    vector,
    () => number,
    scalarFirst,
    context,
  );
  return dropsMetricName(node) ? dropNames(combined, node, context) : combined;
}

export async function applyBinary(node: Binary, context: Context): Promise<Value> {
  if (node.op === 'or') return union(node, context);
  if (node.op === 'and' || node.op === 'unless') return filterByPartner(node, context);
  const left = await context.evaluate(node.left, context);
  const right = await context.evaluate(node.right, context);
  if (left instanceof Float64Array) {
    if (right instanceof Float64Array) return combineScalars(node, left, right);
    return combineWithScalar(node, right, left, true, context);
  }
  if (right instanceof Float64Array) return combineWithScalar(node, left, right, false, context);
  return join(node, left, right, context);
}

export async function applyUnary(node: Unary, context: Context): Promise<Value> {
  const operand = await context.evaluate(node.expr, context);
  if (node.op === '+') return operand;
  if (operand instanceof Float64Array) return operand.map((value) => -value);
  const negated = mapRows(operand, context, ({ values, histograms }, _, from, to) => {
    for (let step = from; step < to; step++) {
      values[step] = -values[step];
      const histogram = histograms?.[step];
      if (histogram) histograms[step] = scaleHistogram(histogram, -1);
    }
  });
  return dropNames(negated, node, context);
}
