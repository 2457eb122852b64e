import type { InstantResult } from '../../model/results';
import type { Expr } from '../../promql/ast';
import { analyzeQuery } from '../../promql/parse';
import { typeOf } from '../../promql/types';

function withoutParentheses(expr: Expr): Expr {
  return expr.kind === 'paren' ? withoutParentheses(expr.expr) : expr;
}

/** VictoriaMetrics gives a scalar as a series with no labels, and NaN or a string as no series at all. */
export function withPromqlType(result: InstantResult, query: string): InstantResult {
  if (result.type !== 'vector' || result.samples.length > 1 || result.samples[0]?.labels.length)
    return result;
  const { expr, problems } = analyzeQuery(query);
  if (!expr || problems.length > 0) return result;
  const { time, samples } = result;
  const inner = withoutParentheses(expr);
  if (inner.kind === 'string') return { type: 'string', time, value: inner.value };
  return typeOf(expr) === 'scalar' ? { type: 'scalar', time, value: samples[0]?.value ?? NaN } : result;
}
