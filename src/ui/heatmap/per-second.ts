import { recordedMeasure } from '../../distribution/recorded';
import { metricOf } from '../../explain/syntax';
import type { Binary, Expr } from '../../promql/ast';
import { isSelector, nodesOf, withoutParens } from '../../promql/walk';

/** These choose, add or relabel series, and leave their numbers what they were. */
const KEEPS_MEASURE = /^(sum|avg|min|max|topk|bottomk|label_.*|sort.*|(avg|min|max|first|last)_over_time)$/;

/** `increase(x[1m]) / 60` */
function dividesByWindow({ left, right }: Binary): boolean {
  const nodes = nodesOf(left);
  const windows = nodes.flatMap((node) => (node.kind === 'matrixSelector' ? [node.range] : []));
  return (
    nodes.some((node) => node.kind === 'call' && node.name === 'increase') &&
    windows.every(
      (range) => range.kind === 'literal' && right.kind === 'number' && range.seconds === right.value,
    )
  );
}

/** Whether a query over histograms is known to give observations a second. */
export function givesRates(outer: Expr): boolean {
  const expr = withoutParens(outer);
  if (isSelector(expr)) return recordedMeasure(metricOf(expr)) === 'rate';
  switch (expr.kind) {
    case 'call':
      return (
        /^i?rate$/.test(expr.name) ||
        (KEEPS_MEASURE.test(expr.name) && expr.args.slice(0, 1).some(givesRates))
      );
    case 'aggregation':
      return KEEPS_MEASURE.test(expr.op) && givesRates(expr.expr);
    case 'subquery':
      return givesRates(expr.expr);
    case 'binary':
      if (expr.op === '/') return dividesByWindow(expr);
      if (['+', '-', 'or'].includes(expr.op)) return givesRates(expr.left) && givesRates(expr.right);
      return ['and', 'unless', '>', '>='].includes(expr.op) && !expr.returnsBool && givesRates(expr.left);
    default:
      return false;
  }
}
