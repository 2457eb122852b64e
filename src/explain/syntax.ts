import { DEFAULT_LOOKBACK } from '../model/defaults';
import { METRIC_NAME } from '../model/labels/labels';
import type { Span } from '../model/text/span';
import { MINUTE } from '../model/time/duration';
import type { StepGrid, TimeRange } from '../model/time/time';
import type {
  Aggregation,
  Binary,
  Call,
  Expr,
  MatcherNode,
  Selector,
  Subquery,
  TimeModifiers,
} from '../promql/ast';
import { durationMilliseconds } from '../promql/durations';
import { typeOf } from '../promql/types';
import { childrenOf, selectorsIn, withoutParens } from '../promql/walk';

// Questions that a syntax tree answers without any data.

const SUBQUERY_STEP = MINUTE;

export const COUNTER_FUNCTIONS = ['rate', 'irate', 'increase'];
export const NEED_TWO_SAMPLES = [
  ...COUNTER_FUNCTIONS,
  'delta',
  'idelta',
  'deriv',
  'predict_linear',
  'double_exponential_smoothing',
];

/** Functions that read a classic histogram's buckets as well as a native histogram. */
export const BUCKET_FUNCTIONS = ['histogram_quantile', 'histogram_quantiles', 'histogram_fraction'];
export const NATIVE_FUNCTIONS = [
  'histogram_count',
  'histogram_sum',
  'histogram_avg',
  'histogram_stddev',
  'histogram_stdvar',
];

export function nameMatcherOf({ matchers }: Selector): MatcherNode | undefined {
  return matchers.find(({ name, op }) => name === METRIC_NAME && op === '=');
}

/** Empty when the selector names no one metric. */
export function metricOf(selector: Selector): string {
  return nameMatcherOf(selector)?.value ?? '';
}

export function readsOneMetric(expr: Expr): boolean {
  return new Set(selectorsIn(expr).map(metricOf)).size === 1;
}

export function isCall<Name extends string>(
  expr: Expr | undefined,
  ...names: readonly Name[]
): expr is Call & { name: Name } {
  return expr?.kind === 'call' && names.some((name) => name === expr.name);
}

/** A function's name or an operator. Empty for any other node. */
export function operationOf(node: Expr): string {
  return node.kind === 'call' ? node.name : 'op' in node ? node.op : '';
}

export function hasSeries(expr: Expr): boolean {
  return typeOf(expr) === 'vector' || typeOf(expr) === 'matrix';
}

/** Of a binary operator. */
export type Side = 'left' | 'right';

export const SIDES: readonly Side[] = ['left', 'right'];

export function otherSide(side: Side): Side {
  return side === 'left' ? 'right' : 'left';
}

/** An operator between two instant vectors, which has to pair their series. */
export function isJoin({ left, right }: Binary): boolean {
  return hasSeries(left) && hasSeries(right);
}

/** The side of a join that may have only one series for each match. */
export function oneSide({ group }: Binary): Side {
  return group?.keyword === 'group_right' ? 'left' : 'right';
}

/** The argument that a function or aggregation takes its series from. */
export function inputOf(expr: Call | Aggregation): Expr | undefined {
  const input = childrenOf(expr).find(hasSeries);
  return input && withoutParens(input);
}

/** Aggregations that pass some of their series on unchanged, instead of merging them. */
export function picksSeries({ op }: Aggregation): boolean {
  return op === 'topk' || op === 'bottomk' || op === 'limitk' || op === 'limit_ratio';
}

/** From a node's parent up to the root. */
export function ancestorsOf(root: Expr, node: Expr): Expr[] {
  const ancestors: Expr[] = [];
  let at: Expr | undefined = root;
  while (at && at !== node) {
    ancestors.unshift(at);
    at = childrenOf(at).find(({ from, to }) => from <= node.from && node.to <= to);
  }
  return ancestors;
}

/** The node that takes this one as an input, through any parentheses. */
export function parentOf(root: Expr, node: Expr): Expr | undefined {
  return ancestorsOf(root, node).find(({ kind }) => kind !== 'paren');
}

/** The histogram function that a selector feeds, and the nodes on the way up to it. */
export function consumerOf({ expr }: { readonly expr: Expr }, selector: Selector) {
  const ancestors = ancestorsOf(expr, selector);
  const call = ancestors.find((node) => isCall(node, ...BUCKET_FUNCTIONS, ...NATIVE_FUNCTIONS));
  return { call, between: call ? ancestors.slice(0, ancestors.indexOf(call)) : ancestors };
}

export function isBuckets(selector: Selector): boolean {
  return metricOf(selector).endsWith('_bucket');
}

export function offsetOf({ offset }: TimeModifiers): number {
  return offset ? durationMilliseconds(offset) : 0;
}

export function isMoved({ offset, at }: TimeModifiers): boolean {
  return offset !== undefined || at !== undefined;
}

/** Where a node's `offset` and `@` stand in the query's text, with the space before them. */
export function modifiersOf(node: Selector | Subquery, text: string): Span {
  if (node.kind === 'vectorSelector') return { from: node.selectorSpan.to, to: node.to };
  const last = (node.kind === 'subquery' && node.step) || node.range;
  return { from: text.indexOf(']', last.to) + 1, to: node.to };
}

/** The aggregations that an expression's series are merged by, the outermost first. */
export function mergersIn(expr: Expr): Aggregation[] {
  const below = childrenOf(expr).filter(hasSeries).flatMap(mergersIn);
  return expr.kind === 'aggregation' && !picksSeries(expr) ? [expr, ...below] : below;
}

/** The stretch of time that a node reads when it is evaluated at `time`. Its start is not included. */
export function windowOf(node: Selector | Subquery, time: number, lookback = DEFAULT_LOOKBACK): TimeRange {
  const end = (typeof node.at === 'number' ? node.at : time) - offsetOf(node);
  return { start: end - (node.kind === 'vectorSelector' ? lookback : durationMilliseconds(node.range)), end };
}

/** When a subquery evaluates its expression: at multiples of its step. With none, `start` is after `end`. */
export function stepsOf(subquery: Subquery, time: number): StepGrid {
  const { start, end } = windowOf(subquery, time);
  const step = (subquery.step && durationMilliseconds(subquery.step)) || SUBQUERY_STEP;
  return { start: (Math.floor(start / step) + 1) * step, end: Math.floor(end / step) * step, step };
}
