import { power } from '../../model/math/power';
import type { BinaryOperator, ComparisonOperator } from '../../promql/ast';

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
