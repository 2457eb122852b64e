import { QueryError } from '../model/query-error';
import type { Expr } from '../promql/ast';
import { withoutParens } from '../promql/walk';
import { aggregate } from './aggregations/aggregate';
import { constantScalar, type Context, type Value } from './context';
import { callFunction } from './functions/call';
import { applyBinary, applyUnary } from './operators/operators';
import { selectLatest } from './selectors/select';
import { Table } from './vectors/table';
import { Row, type Vector } from './vectors/vector';
import { selectSmoothed } from './windows/extended';

const BUCKET_USE = new Map<string, Context['buckets']>([
  ['histogram_count', 'unread'],
  ['histogram_sum', 'unread'],
  ['histogram_avg', 'unread'],
  ['histogram_quantile', 'read'],
  ['histogram_quantiles', 'read'],
  ['histogram_fraction', 'read'],
  ['</', 'read'],
  ['>/', 'read'],
]);

function contextBelow(expr: Expr, context: Context): Context {
  const buckets = BUCKET_USE.get(expr.kind === 'call' ? expr.name : expr.kind === 'binary' ? expr.op : '');
  return buckets && context.buckets !== 'read' ? { ...context, buckets } : context;
}

async function evaluateNode(expr: Expr, context: Context): Promise<Value> {
  switch (expr.kind) {
    case 'number':
      return constantScalar(expr.value, context);
    case 'vectorSelector':
      return expr.extension === 'smoothed' ? selectSmoothed(expr, context) : selectLatest(expr, context);
    case 'call':
      return callFunction(expr, context);
    case 'aggregation':
      return aggregate(expr, context);
    case 'binary':
      return applyBinary(expr, context);
    case 'unary':
      return applyUnary(expr, context);
    default:
      throw new QueryError('invalid', 'expected a scalar or an instant vector here', expr);
  }
}

function repeated(once: Vector, { pacer }: Context): Vector {
  const single = new Row(1);
  return {
    series: once.series,
    read(index, row) {
      const wait = pacer.due(row.present.length) ? pacer.pause() : once.read(index, single);
      if (wait) return wait;
      row.present.fill(single.present[0]);
      row.values.fill(single.values[0]);
      row.histograms = single.histograms && new Array(row.present.length).fill(single.histograms[0]);
      return undefined;
    },
  };
}

async function evaluateOnce(expr: Expr, context: Context): Promise<Value> {
  const once = await evaluateNode(expr, { ...context, timeline: { ...context.timeline, count: 1 } });
  return once instanceof Float64Array ? constantScalar(once[0], context) : repeated(once, context);
}

/** A scalar or instant-vector expression at every step of the context's timeline. */
export async function evaluate(wrapped: Expr, outer: Context): Promise<Value> {
  const { pacer, budget, timeline } = outer;
  // Always waiting here also keeps the call stack short, however deep the tree.
  await (pacer.due(timeline.count) ? pacer.pause() : undefined);
  const expr = withoutParens(wrapped);
  const context = contextBelow(expr, outer);
  const heldBefore = budget.held;
  const once = timeline.count > 1 && context.constant.has(expr);
  const value = await (once ? evaluateOnce : evaluateNode)(expr, context);
  // A finished value no longer needs what it was made from.
  if (value instanceof Table) budget.held = heldBefore + value.points;
  else if (value instanceof Float64Array) budget.held = heldBefore + value.length;
  if (pacer.due(timeline.count)) await pacer.pause();
  return value;
}
