import { DEFAULT_LOOKBACK } from '../model/defaults';
import { MINUTE } from '../model/time/duration';
import type { StepGrid } from '../model/time/time';
import type { Expr } from '../promql/ast';
import type { Storage } from '../store/storage';
import type { Annotations } from './annotations';
import type { RowContext, Vector } from './vectors/vector';

export interface EngineOptions {
  /** How far back an instant selector looks for a sample. */
  readonly lookback: number;
  /** The step of a subquery that names none. */
  readonly subqueryStep: number;
  /** Prometheus's `promql-delayed-name-removal`: `__name__` goes at the end of the query, not as it runs. */
  readonly delayedNameRemoval: boolean;
  /** Prometheus's `use-start-timestamps`: the rate family and `resets` read when a counter began. */
  readonly startTimestamps: boolean;
}

/** A Prometheus with no flags. */
export const DEFAULT_OPTIONS: EngineOptions = {
  lookback: DEFAULT_LOOKBACK,
  subqueryStep: MINUTE,
  delayedNameRemoval: false,
  startTimestamps: false,
};

/** A number for each step. */
export type Scalar = Float64Array;

export type Value = Scalar | Vector;

/** What a node is evaluated in. Only `timeline` and `buckets` change on the way down the tree. */
export interface Context extends RowContext {
  readonly storage: Storage;
  readonly options: EngineOptions;
  /** The whole query's range. The step of an instant query is 0. */
  readonly grid: StepGrid;
  readonly signal: AbortSignal | undefined;
  readonly annotations: Annotations;
  /** The nodes whose value is the same at every step. */
  readonly constant: ReadonlySet<Expr>;
  /** Whether the nodes above read native histograms' buckets, or only their counts and sums. */
  readonly buckets: 'undecided' | 'read' | 'unread';
  /** Given here so that the operators need not import the module that imports them. */
  readonly evaluate: (expr: Expr, context: Context) => Promise<Value>;
}

// The parser has checked types, so these only narrow.

export function vectorOf(expr: Expr, context: Context): Promise<Vector> {
  return context.evaluate(expr, context) as Promise<Vector>;
}

export function scalarOf(expr: Expr, context: Context): Promise<Scalar> {
  return context.evaluate(expr, context) as Promise<Scalar>;
}

export async function scalarsOf(exprs: readonly Expr[], context: Context): Promise<Scalar[]> {
  const scalars: Scalar[] = [];
  for (const expr of exprs) scalars.push(await scalarOf(expr, context));
  return scalars;
}

export function stringOf(expr: Expr): string {
  return expr.kind === 'paren' ? stringOf(expr.expr) : (expr as Extract<Expr, { kind: 'string' }>).value;
}

export function constantScalar(value: number, { budget, timeline }: Context): Scalar {
  return budget.floats(timeline.count).fill(value);
}
