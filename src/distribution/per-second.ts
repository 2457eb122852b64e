import { METRIC_NAME } from '../model/labels/labels';
import type { Binary, Expr } from '../promql/ast';
import { isSelector, nodesOf, withoutParens } from '../promql/walk';

/** What a recording rule's name, such as `job:x_bucket:rate5m`, says has been taken of a counter already. */
export function recordedMeasure(name: string): 'rate' | 'increase' | undefined {
  // Whole words only: `job:generate_seconds_bucket:sum` is no rate.
  const [, taken] = /:(?:.*[:_])?i?(rate|increase|delta)(?![a-z])[^:]*$/.exec(name) ?? [];
  return taken === 'rate' ? taken : taken ? 'increase' : undefined;
}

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
  if (isSelector(expr))
    return expr.matchers.some(
      ({ name, op, value }) => name === METRIC_NAME && op === '=' && recordedMeasure(value) === 'rate',
    );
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
