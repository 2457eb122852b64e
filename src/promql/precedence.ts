import type { SyntaxNode } from '@lezer/common';
import { QueryError } from '../model/query-error';
import type { Span } from '../model/text/span';
import { formatCount } from '../model/text/strings';
import type { BinaryOperator } from './ast';
import { MAX_TREE_DEPTH } from './limits';
import { isRightAssociative, precedenceOf } from './operators';
import { childNodes, textOf } from './syntax';

/** What to make of each item of a list of operands and operators. */
export interface Combiner<Result> {
  /** `modifiers` are the ranges, offsets and the like that follow the atom. */
  operand(atom: SyntaxNode, modifiers: SyntaxNode[]): Result;
  sign(sign: SyntaxNode, operand: Result): Result;
  binary(left: Result, op: BinaryOperator, operator: SyntaxNode, right: Result): Result;
}

function tooDeep(span: Span): QueryError {
  const limit = formatCount(MAX_TREE_DEPTH);
  return new QueryError(
    'limit',
    `the query chains or nests more than ${limit} operations, which is the limit`,
    span,
  );
}

// Shared, because a combiner groups the lists inside its operands.
let recursions = 0;

function deeper<Result>(span: Span, recurse: () => Result): Result {
  try {
    if (++recursions > MAX_TREE_DEPTH) throw tooDeep(span);
    return recurse();
  } finally {
    recursions--;
  }
}

/** Groups the flat children of an `Expression` or a `Duration` by the precedence of their operators. */
export function groupByPrecedence<Result>(text: string, list: SyntaxNode, combine: Combiner<Result>): Result {
  const children = childNodes(list);
  let next = 0;

  function signed(operand: SyntaxNode[], at: number): Result {
    const first = operand[at];
    if (first.name !== 'Sign') return combine.operand(first, operand.slice(at + 1));
    return deeper(list, () => combine.sign(first, extend(signed(operand, at + 1), precedenceOf('^'))));
  }

  function extend(first: Result, loosest: number): Result {
    let left = first;
    while (next < children.length) {
      const operator = children[next];
      const op = textOf(text, operator.firstChild ?? operator).toLowerCase() as BinaryOperator;
      const precedence = precedenceOf(op);
      if (precedence < loosest) break;
      next++;
      left = combine.binary(left, op, operator, group(precedence + (isRightAssociative(op) ? 0 : 1)));
    }
    return left;
  }

  function group(loosest: number): Result {
    return deeper(list, () => extend(signed(childNodes(children[next++]), 0), loosest));
  }

  return group(0);
}

/** Refuses a tree that recursive code could not walk. */
export function checkDepth<Node extends Span>(root: Node, children: (node: Node) => readonly Node[]): void {
  let level = [root];
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > MAX_TREE_DEPTH) throw tooDeep(root);
    level = level.flatMap(children);
  }
}
