import { Pacer } from '../model/pacer';
import { QueryError } from '../model/query-error';
import type { InstantResult, RangeResult, Reply } from '../model/results';
import { stepCount, type StepGrid } from '../model/time/time';
import type { Call, Expr } from '../promql/ast';
import { childrenOf, nodesOf, withoutParens } from '../promql/walk';
import type { Storage } from '../store/storage';
import { Annotations } from './annotations';
import { Budget, MAX_STEPS, overLimit } from './budget';
import { DEFAULT_OPTIONS, type Context, type EngineOptions } from './context';
import { evaluate } from './evaluate';
import { scalarToVector } from './functions/conversions';
import { CALENDAR_FUNCTIONS } from './functions/time';
import { gridSeries, sampledSeries, vectorSamples } from './results';
import { dropMarkedNames } from './vectors/names';

/** Whether a function's result can change from step to step although its arguments do not. */
export function readsEvaluationTime({ name }: Call): boolean {
  return name === 'time' || name === 'timestamp' || name === 'predict_linear' || name in CALENDAR_FUNCTIONS;
}

function isConstant(expr: Expr, constant: ReadonlySet<Expr>): boolean {
  switch (expr.kind) {
    case 'vectorSelector':
    case 'matrixSelector':
    case 'subquery':
      return expr.at !== undefined;
    case 'aggregation':
      // As in Prometheus, a parameter that varies is then read at the first step only.
      return constant.has(expr.expr);
    case 'call': {
      const ofStoredSample =
        expr.name === 'timestamp' && withoutParens(expr.args[0]).kind === 'vectorSelector';
      return (ofStoredSample || !readsEvaluationTime(expr)) && expr.args.every((arg) => constant.has(arg));
    }
    default:
      return childrenOf(expr).every((child) => constant.has(child));
  }
}

/** The nodes that need evaluating at one step only: literals, whatever `@` pins, and what is built on those. */
function constantNodes(root: Expr): Set<Expr> {
  const constant = new Set<Expr>();
  for (const expr of nodesOf(root).reverse()) if (isConstant(expr, constant)) constant.add(expr);
  return constant;
}

export interface RunOptions {
  /** The most series to return; 0 is no limit, as in Prometheus's API. */
  readonly limit?: number;
  readonly signal?: AbortSignal;
}

/** Prometheus's words. */
const TRUNCATED = { level: 'warning', message: 'results truncated due to limit' } as const;

/** Asks for one series more than the limit, to learn whether there are more. */
async function limitedReply<Series, Result>(
  context: Context,
  limit: number | undefined,
  collect: (maxSeries: number) => Promise<Series[]>,
  wrap: (series: Series[]) => Result,
): Promise<Reply<Result>> {
  const maxSeries = limit || Infinity;
  const series = await collect(maxSeries + 1);
  const annotations = context.annotations.toList();
  if (series.length > maxSeries) annotations.push(TRUNCATED);
  return { result: wrap(series.slice(0, maxSeries)), annotations };
}

function checkGrid({ start, end, step }: StepGrid): void {
  const refuse = (message: string) => new QueryError('invalid', message);
  if (![start, end, step].every(Number.isFinite)) throw refuse('A query needs a finite time and step.');
  if (end < start) throw refuse('end timestamp must not be before start time');
}

/** Evaluates checked syntax trees over a storage. Queries may run side by side, and while samples arrive. */
export class Engine {
  private readonly storage: Storage;
  private readonly options: EngineOptions;

  constructor(storage: Storage, options: Partial<EngineOptions> = {}) {
    this.storage = storage;
    this.options = { ...DEFAULT_OPTIONS, ...options };
  }

  async instant(root: Expr, time: number, { limit, signal }: RunOptions = {}): Promise<Reply<InstantResult>> {
    const expr = withoutParens(root);
    const context = this.begin(expr, { start: time, end: time, step: 0 }, 1, signal);
    if (expr.kind === 'string')
      return { result: { type: 'string', time, value: expr.value }, annotations: [] };
    if (expr.kind === 'matrixSelector' || expr.kind === 'subquery') {
      const collect = (maxSeries: number) => sampledSeries(expr, maxSeries, context);
      return limitedReply(context, limit, collect, (series) => ({ type: 'matrix', time, series }));
    }
    const value = await evaluate(expr, context);
    if (value instanceof Float64Array) {
      return {
        result: { type: 'scalar', time, value: value[0] },
        annotations: context.annotations.toList(),
      };
    }
    const vector = await dropMarkedNames(value, expr, context);
    const collect = (maxSeries: number) => vectorSamples(vector, maxSeries, context);
    return limitedReply(context, limit, collect, (samples) => ({ type: 'vector', time, samples }));
  }

  async range(root: Expr, grid: StepGrid, { limit, signal }: RunOptions = {}): Promise<Reply<RangeResult>> {
    const expr = withoutParens(root);
    const steps = stepCount(grid);
    const context = this.begin(expr, grid, steps, signal);
    if (grid.step <= 0) throw new QueryError('invalid', 'A range query needs a step above zero.');
    if (steps > MAX_STEPS)
      throw overLimit('steps', steps, MAX_STEPS, 'Shorten the range or lengthen the step.');
    if (expr.kind === 'string' || expr.kind === 'matrixSelector' || expr.kind === 'subquery') {
      const type = expr.kind === 'string' ? 'string' : 'range vector';
      const message = `invalid expression type "${type}" for range query, must be Scalar or instant Vector`;
      throw new QueryError('invalid', message, expr);
    }
    const value = await evaluate(expr, context);
    const vector =
      value instanceof Float64Array
        ? scalarToVector(value, context)
        : await dropMarkedNames(value, expr, context);
    const collect = (maxSeries: number) => gridSeries(vector, maxSeries, context);
    return limitedReply(context, limit, collect, (series) => ({ type: 'range', grid, series }));
  }

  private begin(expr: Expr, grid: StepGrid, count: number, signal: AbortSignal | undefined): Context {
    signal?.throwIfAborted();
    checkGrid(grid);
    return {
      storage: this.storage,
      options: this.options,
      grid,
      pacer: new Pacer(signal),
      signal,
      budget: new Budget(),
      annotations: new Annotations(),
      constant: constantNodes(expr),
      timeline: { start: grid.start, step: grid.step, count },
      buckets: 'undecided',
      evaluate,
    };
  }
}
