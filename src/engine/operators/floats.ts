import type { BinaryOperator, ComparisonOperator } from '../../promql/ast';

/** In Go, 1 to any power and -1 to an infinite one are 1; JavaScript gives NaN. */
function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

export function arithmetic(op: BinaryOperator, left: number, right: number): number {
  switch (op) {
    case '/':
      return left / right;
    case '*':
      return left * right;
    case '-':
      return left - right;
    case '+':
      return left + right;
    case '%':
      return left % right;
    case '^':
      return power(left, right);
    default:
      return Math.atan2(left, right);
  }
}

export function holds(op: ComparisonOperator, left: number, right: number): boolean {
  switch (op) {
    case '>':
      return left > right;
    case '<':
      return left < right;
    case '==':
      return left === right;
    case '!=':
      return left !== right;
    case '>=':
      return left >= right;
    case '<=':
      return left <= right;
  }
}
