import type { ValueType } from '../../model/results';
import type { Span } from '../../model/text/span';
import type { Expr, Paren } from '../../promql/ast';
import { checkQuery } from '../../promql/check';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { childrenOf, isSelector, withoutParens } from '../../promql/walk';
import { headingText } from './heading';

/** One row of the tree. Parentheses have no row: the tree's shape already says what they do. */
export interface TreeNode {
  /** The way down from the root, as links hold it: `1.0` is the first input of the root's second. */
  readonly id: string;
  readonly depth: number;
  readonly parent: TreeNode | undefined;
  readonly children: readonly TreeNode[];
  readonly expr: Exclude<Expr, Paren>;
  /** With the parentheses around it, if any. */
  readonly outer: Expr;
  readonly type: ValueType;
  /** Equal for equal subtrees, however they were typed. */
  readonly query: string;
  /** The headings of the subqueries around it, which settle when it is evaluated. Empty when there are none. */
  readonly within: string;
  /** Whether it passes the type check, so that it can be evaluated even if the rest cannot. */
  readonly valid: boolean;
}

export const ROOT_ID = '';

/** Every node in the order of the rows; the root is first. */
export function buildTree(root: Expr, hasProblems = false): TreeNode[] {
  const nodes: TreeNode[] = [];
  const add = (outer: Expr, id: string, parent?: TreeNode): TreeNode => {
    const expr = withoutParens(outer);
    const children: TreeNode[] = [];
    const depth = parent ? parent.depth + 1 : 0;
    const valid = !hasProblems || parent?.valid || checkQuery(expr).length === 0;
    const node = {
      id,
      depth,
      parent,
      children,
      expr,
      outer,
      type: typeOf(expr),
      query: printExpr(expr),
      within: parent ? parent.within + (parent.expr.kind === 'subquery' ? headingText(parent.expr) : '') : '',
      valid,
    };
    nodes.push(node);
    childrenOf(expr).forEach((child, i) => children.push(add(child, parent ? `${id}.${i}` : `${i}`, node)));
    return node;
  };
  add(root, ROOT_ID);
  return nodes;
}

/** Equal for nodes that have the same result. */
export function resultKey({ within, query }: TreeNode): string {
  return `${within}\n${query}`;
}

export function yieldsSeries({ type }: TreeNode): boolean {
  return type === 'vector' || type === 'matrix';
}

/** The selectors that feed a node; itself, if it is one. */
export function selectorsUnder(node: TreeNode): TreeNode[] {
  return isSelector(node.expr) ? [node] : node.children.flatMap(selectorsUnder);
}

/** The rows that no collapsed node hides. */
export function visibleNodes(nodes: readonly TreeNode[], collapsed: readonly string[]): TreeNode[] {
  let hiddenBelow = Infinity;
  return nodes.filter(({ id, depth }) => {
    if (depth > hiddenBelow) return false;
    hiddenBelow = collapsed.includes(id) ? depth : Infinity;
    return true;
  });
}

/** The innermost node that covers a stretch of the text. */
export function nodeCovering(
  nodes: readonly TreeNode[],
  { from, to }: Span,
  spanOf: (node: TreeNode) => Span = ({ outer }) => outer,
): TreeNode | undefined {
  return nodes.findLast((node) => {
    const span = spanOf(node);
    return span.from <= from && to <= span.to;
  });
}
