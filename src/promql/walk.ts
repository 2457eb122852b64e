import type { Expr, Paren, Selector } from './ast';

/** In the order of the text. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'call':
      return expr.args;
    case 'aggregation':
      return expr.param ? [expr.param, expr.expr] : [expr.expr];
    case 'binary':
      return [expr.left, expr.right];
    case 'subquery':
    case 'unary':
    case 'paren':
      return [expr.expr];
    default:
      return [];
  }
}

/** Every node, parents before their children. */
export function nodesOf(root: Expr): Expr[] {
  const nodes: Expr[] = [];
  const pending = [root];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    nodes.push(expr);
    pending.push(...childrenOf(expr).toReversed());
  }
  return nodes;
}

export function isSelector(expr: Expr): expr is Selector {
  return expr.kind === 'vectorSelector' || expr.kind === 'matrixSelector';
}

export function selectorsIn(expr: Expr): Selector[] {
  return nodesOf(expr).filter(isSelector);
}

export function withoutParens(expr: Expr): Exclude<Expr, Paren> {
  let inner = expr;
  while (inner.kind === 'paren') inner = inner.expr;
  return inner;
}
