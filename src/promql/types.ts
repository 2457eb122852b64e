import type { ValueType } from '../model/results';
import type { Expr } from './ast';
import { FUNCTIONS } from './catalogue/catalogue';

/** Each type as Prometheus's documentation and errors name it. */
export const TYPE_NAMES: Readonly<Record<ValueType, string>> = {
  scalar: 'scalar',
  string: 'string',
  vector: 'instant vector',
  matrix: 'range vector',
};

// Without this, asking for the type of every node of a long chain would take quadratic time.
const binaryTypes = new WeakMap<Expr, ValueType>();

/** An unknown function counts as giving an instant vector, as most do. */
export function typeOf(expr: Expr): ValueType {
  switch (expr.kind) {
    case 'number':
      return 'scalar';
    case 'string':
      return 'string';
    case 'vectorSelector':
    case 'aggregation':
      return 'vector';
    case 'matrixSelector':
    case 'subquery':
      return 'matrix';
    case 'call':
      return FUNCTIONS.get(expr.name)?.returns ?? 'vector';
    case 'unary':
    case 'paren':
      return typeOf(expr.expr);
    case 'binary': {
      const type =
        binaryTypes.get(expr) ??
        (typeOf(expr.right) === 'scalar' && typeOf(expr.left) === 'scalar' ? 'scalar' : 'vector');
      binaryTypes.set(expr, type);
      return type;
    }
  }
}
