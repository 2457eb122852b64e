import type { StepGrid, TimeRange } from '../../model/time/time';
import type { Expr } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { pinQueryEnds, timingOf, type Timing } from '../evaluation-time';
import type { TreeNode } from './tree';

/** A node as a query by itself, which at its `time` gives what the node gives in the whole query. */
export interface Subexpression extends Timing {
  readonly expr: Expr;
  readonly query: string;
  /** As in its node. */
  readonly within: string;
}

function ancestorsOf({ parent }: TreeNode): Expr[] {
  return parent ? [parent.expr, ...ancestorsOf(parent)] : [];
}

export function subexpressionOf(
  node: TreeNode,
  time: number,
  ends: TimeRange = { start: time, end: time },
): Subexpression {
  const { within } = node;
  if (within === '') return { expr: node.expr, query: node.query, within, time, shift: 0 };
  const expr = pinQueryEnds(node.expr, ends);
  return { ...timingOf(ancestorsOf(node), time), expr, query: printExpr(expr), within };
}

export interface GraphedSubexpression extends Subexpression {
  /** The query's steps, moved to where it looks. */
  readonly grid: StepGrid;
}

/** What to graph for a node. A range vector has no graph of its own, so this is what it takes its samples from. */
export function graphedSubexpressionOf(node: TreeNode, grid: StepGrid): GraphedSubexpression {
  if (node.expr.kind === 'subquery') return graphedSubexpressionOf(node.children[0], grid);
  const subexpression = subexpressionOf(node, grid.end, grid);
  const expr: Expr =
    subexpression.expr.kind === 'matrixSelector'
      ? { ...subexpression.expr, kind: 'vectorSelector', extension: undefined }
      : subexpression.expr;
  return {
    ...subexpression,
    expr,
    query: expr === subexpression.expr ? subexpression.query : printExpr(expr),
    grid: { ...grid, start: grid.start + subexpression.shift, end: grid.end + subexpression.shift },
  };
}
