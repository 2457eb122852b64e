import type { BinaryOperator, ComparisonOperator, SetOperator } from './ast';

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ['or'],
  ['and', 'unless'],
  ['==', '!=', '<', '<=', '>', '>=', '</', '>/'],
  ['+', '-'],
  ['*', '/', '%', 'atan2'],
  ['^'],
];

const COMPARISONS: readonly BinaryOperator[] = ['==', '!=', '<', '<=', '>', '>='];

/** Higher binds tighter. A sign binds as `*` does, so `-2^2` is `-(2^2)`. */
export function precedenceOf(op: BinaryOperator): number {
  return LEVELS.findIndex((level) => level.includes(op));
}

export function isRightAssociative(op: BinaryOperator): boolean {
  return op === '^';
}

export function isComparison(op: BinaryOperator): op is ComparisonOperator {
  return COMPARISONS.includes(op);
}

export function isSetOperator(op: BinaryOperator): op is SetOperator {
  return op === 'and' || op === 'or' || op === 'unless';
}
