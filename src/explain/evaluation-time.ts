import { SECOND } from '../model/time/duration';
import { stepCount, type TimeRange } from '../model/time/time';
import type { Expr } from '../promql/ast';
import { stepsOf, windowOf } from './syntax';

/** When a query evaluates one of its subexpressions. Inside a subquery that is at the subquery's steps, not at the query's time. */
export interface Timing {
  /** The last time at which the subexpression is evaluated. With no step, the end of the subquery's window. */
  readonly time: number;
  /** How many steps the nearest subquery has; 0 if the subexpression is never evaluated. Absent outside a subquery. */
  readonly steps?: number;
  /** How far the `offset` and `@` of the subqueries around the subexpression move it from the query's time. */
  readonly shift: number;
}

/** `ancestors` go from the subexpression's parent up to the root. */
export function timingOf(ancestors: readonly Expr[], queryTime: number): Timing {
  return ancestors.reduceRight<Timing>(
    (outer, ancestor) => {
      if (ancestor.kind !== 'subquery') return outer;
      const subquery = typeof ancestor.at === 'string' ? { ...ancestor, at: queryTime } : ancestor;
      const grid = stepsOf(subquery, outer.time);
      const steps = outer.steps === 0 || grid.start > grid.end ? 0 : stepCount(grid);
      return {
        time: steps > 0 ? grid.end : windowOf(subquery, outer.time).end,
        steps,
        shift: windowOf(subquery, queryTime + outer.shift).end - queryTime,
      };
    },
    { time: queryTime, shift: 0 },
  );
}

/**
 * Writes `start()` and `end()` out as times, after `@` and as functions. They mean the ends of the whole query, so a
 * subexpression needs this before it is evaluated at another time. Spans stay, and so do the nodes that need no change.
 */
export function pinQueryEnds(node: Expr, ends: TimeRange): Expr {
  const pin = (child: Expr) => pinQueryEnds(child, ends);
  switch (node.kind) {
    case 'vectorSelector':
    case 'matrixSelector':
      return typeof node.at === 'string' ? { ...node, at: ends[node.at] } : node;
    case 'subquery':
      return changed(node, {
        expr: pin(node.expr),
        at: typeof node.at === 'string' ? ends[node.at] : node.at,
      });
    case 'call': {
      const { name, from, to } = node;
      if (name === 'start' || name === 'end')
        return { kind: 'number', value: ends[name] / SECOND, isDuration: false, from, to };
      const args = node.args.map(pin);
      return args.every((arg, i) => arg === node.args[i]) ? node : { ...node, args };
    }
    case 'aggregation':
      return changed(node, { expr: pin(node.expr), param: node.param && pin(node.param) });
    case 'binary':
      return changed(node, { left: pin(node.left), right: pin(node.right) });
    case 'unary':
    case 'paren':
      return changed(node, { expr: pin(node.expr) });
    default:
      return node;
  }
}

function changed<Node extends Expr>(node: Node, fields: Partial<Node>): Node {
  const same = Object.entries(fields).every(([name, value]) => Reflect.get(node, name) === value);
  return same ? node : { ...node, ...fields };
}
