import { findFamily } from '../../model/metadata';
import { formatFloat } from '../../model/text/numbers';
import { code, say } from '../../model/text/prose';
import type { Aggregation, Call, Expr, NumberLiteral } from '../../promql/ast';
import { printLabel } from '../../promql/print';
import { isSelector, selectorsIn, withoutParens } from '../../promql/walk';
import type { Proposal, Check, CheckContext } from '../findings/check';
import { callOn, replaceByInput, rewrite, setVariable, switchTo, typed, variableIn } from '../findings/edits';
import { hasSeries, inputOf, isBuckets, isCall, isJoin, metricOf } from '../syntax';

function isSummaryQuantile(node: Expr, { metadata }: CheckContext): boolean {
  if (!isSelector(node)) return false;
  const family = findFamily(metadata, metricOf(node));
  if (family?.metadata.type === 'summary') return family.suffix === '';
  return node.matchers.some(({ name, op, value }) => name === 'quantile' && op === '=' && value !== '');
}

/** `avg by (job) (histogram_quantile(φ, x))` becomes `histogram_quantile(φ, sum by (job, le) (x))`. */
function mergeFirst({ query }: CheckContext, outer: Aggregation, quantile: Call): Proposal | undefined {
  const input = quantile.args.at(1);
  if (!input) return undefined;
  const { grouping } = outer;
  const labels = [...new Set(grouping?.labelSpans.map((span) => typed(query, span)))];
  const classic = selectorsIn(input).some(isBuckets);
  if (classic && grouping?.keyword !== 'without') labels.push(printLabel('le'));
  const prefix = labels.length > 0 ? `sum ${grouping?.keyword ?? 'by'} (${labels.join(', ')}) ` : 'sum';
  return {
    title: say`Add up the histograms first`,
    edits: [...replaceByInput(query, outer, quantile), ...callOn(input, prefix)],
  };
}

/** What is left of `x * 1000` or `x > 0`: a scaled or filtered quantile is still one. */
function unscaled(expr: Expr): Expr {
  const node = withoutParens(expr);
  if (node.kind === 'subquery') return unscaled(node.expr);
  if (node.kind !== 'binary' || isJoin(node) || node.returnsBool) return node;
  return unscaled(hasSeries(node.left) ? node.left : node.right);
}

export const quantilesAveragedOverTime: Check = (context) => {
  const { node } = context;
  if (!isCall(node, 'avg_over_time') || node.args.length === 0) return undefined;
  const input = unscaled(node.args[0]);
  if (!isCall(input, 'histogram_quantile') && !isSummaryQuantile(input, context)) return undefined;
  return {
    message: say`The average of quantiles over time is not the quantile of that time`,
    detail: say`A quiet minute counts as much as a busy one. With a histogram, give ${code('rate')} the whole window instead; the highest quantile is at least an upper bound.`,
    proposals: [switchTo(node, 'max_over_time')],
  };
};

export const averagedQuantiles: Check = (context) => {
  const { node } = context;
  if (node.kind !== 'aggregation' || (node.op !== 'avg' && node.op !== 'sum')) return undefined;
  const input = unscaled(node.expr);
  const message = say`The ${node.op === 'avg' ? 'average' : 'sum'} of quantiles is not a quantile`;
  const why = say`An idle instance counts as much as a busy one, and the true quantile can be far from the result.`;
  if (isCall(input, 'histogram_quantile')) {
    return {
      message,
      detail: say`${why} Histograms can be added up before the quantile is taken.`,
      proposals: [input === withoutParens(node.expr) ? mergeFirst(context, node, input) : undefined],
    };
  }
  // Dashboards often use `sum by` only to shed labels, with one series in each group.
  if (!isSummaryQuantile(input, context) || (node.op === 'sum' && node.grouping)) return undefined;
  return {
    message,
    detail: say`${why} A summary’s quantiles cannot be combined; the highest of them is at least an upper bound.`,
    proposals: [switchTo(node, 'max')],
  };
};

function literalQuantile(node: Expr): NumberLiteral | undefined {
  const takesQuantile = isCall(node, 'histogram_quantile', 'quantile_over_time');
  const argument = takesQuantile
    ? node.args.at(0)
    : node.kind === 'aggregation' && node.op === 'quantile'
      ? node.param
      : undefined;
  const literal = argument && withoutParens(argument);
  return literal?.kind === 'number' ? literal : undefined;
}

function withQuantile({ query }: CheckContext, literal: NumberLiteral, quantile: number): Proposal {
  const value = formatFloat(quantile);
  const variable = variableIn(query, literal);
  return variable ? setVariable(variable.name, value) : rewrite(literal, value);
}

export const extremeQuantile: Check = ({ node, query }) => {
  const literal = isCall(node, 'histogram_quantile') && inputOf(node) ? literalQuantile(node) : undefined;
  if (!literal || (literal.value !== 0 && literal.value !== 1) || variableIn(query, literal))
    return undefined;
  const detail =
    literal.value === 1
      ? say`It is the upper bound of the highest bucket in use, so the true maximum is usually lower. In the ${code('+Inf')} bucket it is the highest finite bound, and the maximum may be far higher.`
      : say`It is the lower bound of a bucket, so the true minimum is usually higher. For a classic histogram whose first bucket is empty it is NaN.`;
  return {
    severity: 'note',
    message: say`Quantile ${code(String(literal.value))} is a bucket’s bound, not the ${literal.value === 1 ? 'largest' : 'smallest'} observation`,
    detail,
  };
};

export const quantileOutOfRange: Check = (context) => {
  const literal = literalQuantile(context.node);
  if (!literal || !(literal.value < 0 || literal.value > 1)) return undefined;
  const { value } = literal;
  return {
    message: say`A quantile is between 0 and 1, not ${code(formatFloat(value))}`,
    detail: say`The result is ${value > 1 ? '+Inf' : '-Inf'}. The 95th percentile is written ${code('0.95')}.`,
    proposals: [
      value > 1 && value <= 100 ? withQuantile(context, literal, Number(`${value}e-2`)) : undefined,
    ],
  };
};
