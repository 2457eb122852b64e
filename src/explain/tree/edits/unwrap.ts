import type { TextEdit } from '../../../model/text/span';
import type { Expr, MatrixSelector } from '../../../promql/ast';
import { yieldsSeries, type TreeNode } from '../tree';

/** The inputs that could stand in a node's place: either side of an operator, or else its main input. */
export function innerNodes(node: TreeNode): TreeNode[] {
  if (node.expr.kind === 'binary') return [...node.children];
  const main = node.children.find(yieldsSeries) ?? node.children[0];
  if (!main) return [];
  return main.expr.kind === 'subquery' && node.type === 'vector' ? [...main.children] : [main];
}

function bindsLoosely(expr: Expr): boolean {
  return expr.kind === 'binary' || expr.kind === 'unary' || (expr.kind === 'number' && expr.value < 0);
}

function removeRange({ selectorSpan, range, to }: MatrixSelector, text: string): TextEdit[] {
  const end = text.indexOf(']', range.to) + 1;
  const edits = [{ from: selectorSpan.to, to: end, insert: '' }];
  const anchored = / *\banchored\b/i.exec(text.slice(end, to));
  if (!anchored) return edits;
  return [
    ...edits,
    { from: end + anchored.index, to: end + anchored.index + anchored[0].length, insert: '' },
  ];
}

/** Puts one of its `innerNodes` in a node's place. */
export function unwrap(node: TreeNode, inner: TreeNode, text: string): TextEdit[] {
  const { expr, outer, parent } = node;
  const amongOperators = ['binary', 'unary', 'subquery'].includes(parent?.expr.kind ?? '');
  const needsParens = amongOperators && outer.kind !== 'paren' && bindsLoosely(inner.expr);
  const losesRange = inner.expr.kind === 'matrixSelector' && node.type === 'vector';
  return [
    { from: expr.from, to: inner.expr.from, insert: needsParens ? '(' : '' },
    ...(losesRange ? removeRange(inner.expr, text) : []),
    { from: inner.expr.to, to: expr.to, insert: needsParens ? ')' : '' },
  ];
}
