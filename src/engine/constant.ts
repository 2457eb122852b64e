import type { Call, Expr } from '../promql/ast';
import { childrenOf, nodesOf, withoutParens } from '../promql/walk';
import { CALENDAR_FUNCTIONS } from './functions/time';

/** Whether a function's result can change from step to step although its arguments do not. */
export function readsEvaluationTime({ name }: Call): boolean {
  return name === 'time' || name === 'timestamp' || name === 'predict_linear' || name in CALENDAR_FUNCTIONS;
}

function isConstant(expr: Expr, constant: ReadonlySet<Expr>): boolean {
  switch (expr.kind) {
    case 'vectorSelector':
    case 'matrixSelector':
    case 'subquery':
      return expr.at !== undefined;
    case 'aggregation':
      // As in Prometheus, a parameter that varies is then read at the first step only.
      return constant.has(expr.expr);
    case 'call': {
      const ofStoredSample =
        expr.name === 'timestamp' && withoutParens(expr.args[0]).kind === 'vectorSelector';
      return (ofStoredSample || !readsEvaluationTime(expr)) && expr.args.every((arg) => constant.has(arg));
    }
    default:
      return childrenOf(expr).every((child) => constant.has(child));
  }
}

/** The nodes that need evaluating at one step only: literals, whatever `@` pins, and what is built on those. */
export function constantNodes(root: Expr): Set<Expr> {
  const constant = new Set<Expr>();
  for (const expr of nodesOf(root).reverse()) if (isConstant(expr, constant)) constant.add(expr);
  return constant;
}
