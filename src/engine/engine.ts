import { Pacer } from '../model/pacer';
import { QueryError } from '../model/query-error';
import type { InstantResult, RangeResult, Reply } from '../model/results';
import { stepCount, type StepGrid } from '../model/time/time';
import type { Expr } from '../promql/ast';
import { withoutParens } from '../promql/walk';
import type { Store } from '../store/store';
import { Budget, overLimit } from './budget';
import { constantNodes } from './constant';
import type { Context } from './context';
import { evaluate } from './evaluate';
import { scalarToVector } from './functions/conversions';
import { MAX_STEPS } from './limits';
import { Notes } from './notes';
import { DEFAULT_OPTIONS, type EngineOptions } from './options';
import { gridSeries, sampledSeries, vectorSamples } from './results';
import { dropMarkedNames } from './vectors/names';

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
  collect: (most: number) => Promise<Series[]>,
  wrap: (series: Series[]) => Result,
): Promise<Reply<Result>> {
  const most = limit || Infinity;
  const series = await collect(most + 1);
  const annotations = context.notes.toAnnotations();
  if (series.length > most) annotations.push(TRUNCATED);
  return { result: wrap(series.slice(0, most)), annotations };
}

function checkGrid({ start, end, step }: StepGrid): void {
  const refuse = (message: string) => new QueryError('invalid', message);
  if (![start, end, step].every(Number.isFinite)) throw refuse('A query needs a finite time and step.');
  if (end < start) throw refuse('end timestamp must not be before start time');
}

/** Evaluates checked syntax trees over a store. Queries may run side by side, and while samples arrive. */
export class Engine {
  private readonly store: Store;
  private readonly options: EngineOptions;

  constructor(store: Store, options: Partial<EngineOptions> = {}) {
    this.store = store;
    this.options = { ...DEFAULT_OPTIONS, ...options };
  }

  async instant(root: Expr, time: number, { limit, signal }: RunOptions = {}): Promise<Reply<InstantResult>> {
    const expr = withoutParens(root);
    const context = this.begin(expr, { start: time, end: time, step: 0 }, 1, signal);
    if (expr.kind === 'string')
      return { result: { type: 'string', time, value: expr.value }, annotations: [] };
    if (expr.kind === 'matrixSelector' || expr.kind === 'subquery') {
      const collect = (most: number) => sampledSeries(expr, most, context);
      return limitedReply(context, limit, collect, (series) => ({ type: 'matrix', time, series }));
    }
    const value = await evaluate(expr, context);
    if (value instanceof Float64Array) {
      return {
        result: { type: 'scalar', time, value: value[0] },
        annotations: context.notes.toAnnotations(),
      };
    }
    const vector = await dropMarkedNames(value, expr, context);
    const collect = (most: number) => vectorSamples(vector, most, context);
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
    const collect = (most: number) => gridSeries(vector, most, context);
    return limitedReply(context, limit, collect, (series) => ({ type: 'range', grid, series }));
  }

  private begin(expr: Expr, grid: StepGrid, count: number, signal: AbortSignal | undefined): Context {
    signal?.throwIfAborted();
    checkGrid(grid);
    return {
      store: this.store,
      options: this.options,
      grid,
      pacer: new Pacer(signal),
      budget: new Budget(),
      notes: new Notes(),
      constant: constantNodes(expr),
      timeline: { start: grid.start, step: grid.step, count },
      buckets: 'undecided',
      evaluate,
    };
  }
}
