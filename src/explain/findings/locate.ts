import { MAX_API_STEPS } from '../../model/defaults';
import { stepCount, type StepGrid } from '../../model/time/time';
import type { Expr } from '../../promql/ast';
import { childrenOf, withoutParens } from '../../promql/walk';
import { pinQueryEnds, timingOf } from '../evaluation-time';
import type { Querier } from '../querier';
import { seriesQuery } from '../queries';
import { ancestorsOf, hasSeries, isCall, stepsOf } from '../syntax';
import type { CheckContext } from './check';
import { failureOver, firstFailingStep, outcomeOf } from './outcome';

// Each walk starts at a node that shows a symptom, and follows it down to where it starts.

/** The second argument of `info` is a list of matchers, which need not be a query by itself. */
function inputsOf(node: Expr): Expr[] {
  return childrenOf(node)
    .slice(0, isCall(node, 'info') ? 1 : undefined)
    .map(withoutParens);
}

/** The series that a scalar is made from. Without them it is NaN, which no comparison passes. */
function seriesBehind(expr: Expr): Expr[] {
  return hasSeries(expr) ? [withoutParens(expr)] : childrenOf(expr).flatMap(seriesBehind);
}

/** The inputs without which a node has no result. */
function neededInputs(node: Expr): Expr[] {
  if (isCall(node, 'absent', 'absent_over_time')) return [];
  return (node.kind === 'binary' && node.op === 'unless' ? [node.left] : inputsOf(node)).flatMap(
    seriesBehind,
  );
}

/** Where a node's inputs are evaluated. A subquery that has no step never evaluates its own. */
function below({ node, querier, steps }: CheckContext): Pick<CheckContext, 'querier' | 'steps'> | undefined {
  if (node.kind !== 'subquery') return { querier, steps };
  const own = stepsOf(node, querier.time);
  if (own.start > own.end) return undefined;
  // A subquery may have more steps than a range query.
  const step = own.step * Math.ceil(stepCount(own) / MAX_API_STEPS);
  const start = own.end - Math.floor((own.end - own.start) / step) * step;
  return { querier: querier.at(own.end), steps: { start, end: own.end, step } };
}

/** An empty node, and the inputs that it is empty for want of. Where there are none, the emptiness starts. */
export interface Emptiness {
  readonly context: CheckContext;
  readonly inputs: readonly Emptiness[];
}

async function stepsWithSeries(node: Expr, steps: StepGrid, querier: Querier): Promise<Set<number>> {
  return new Set((await querier.overTime(`count(${seriesQuery(node)})`, steps)).map(({ time }) => time));
}

export async function traceEmptiness(context: CheckContext): Promise<Emptiness> {
  const inside = below(context);
  if (!inside) return { context, inputs: [] };
  const { querier, steps } = inside;
  const needed = neededInputs(context.node);
  let empty: CheckContext[] = [];
  for (const node of needed) {
    if ((await querier.count(seriesQuery(node))) === 0) empty.push({ ...context, node, querier, steps });
  }
  // An input that is empty at a subquery's last step is not to blame if it has series at another.
  if (steps && empty.length > 0 && context.node.kind !== 'subquery') {
    const times: Set<number>[] = [];
    for (const node of needed) times.push(await stepsWithSeries(node, steps, querier));
    const withAll = [...times[0]].findLast((time) => times.every((own) => own.has(time)));
    if (withAll !== undefined) return { context: { ...context, querier: querier.at(withAll) }, inputs: [] };
    const always = empty.filter(({ node }) => times[needed.indexOf(node)].size === 0);
    empty = always.length > 0 ? always : empty.map((input) => ({ ...input, steps: undefined }));
  }
  const inputs: Emptiness[] = [];
  for (const input of empty) inputs.push(await traceEmptiness(input));
  return { context, inputs };
}

async function failingMoment(context: CheckContext): Promise<Querier | undefined> {
  const { node, querier } = context;
  if (node.kind !== 'subquery') return querier;
  const steps = below(context)?.steps;
  const fails = steps && (await failureOver(node.expr, steps, querier));
  return fails ? querier.at(await firstFailingStep(node.expr, steps, querier)) : undefined;
}

export async function traceFailure(context: CheckContext): Promise<CheckContext> {
  // A query that was too much for a server is not sent again in pieces.
  if (context.failure?.kind === 'limit') return context;
  const querier = await failingMoment(context);
  if (!querier) return context;
  for (const node of inputsOf(context.node)) {
    const { failure } = await outcomeOf(node, querier);
    if (failure) return traceFailure({ ...context, node, querier, failure });
  }
  return context;
}

export async function traceNonFinite(context: CheckContext): Promise<CheckContext> {
  const querier = below(context)?.querier;
  for (const node of inputsOf(context.node)) {
    if (querier && (await outcomeOf(node, querier)).nonFinite > 0)
      return traceNonFinite({ ...context, node, querier });
  }
  return context;
}

/** When a query that is evaluated at `time` last evaluates one of its nodes. */
export function timeOfNode(root: Expr, node: Expr, time: number): number {
  return timingOf(ancestorsOf(root, node), time).time;
}

/** A query whose nodes can be evaluated at other times, since `start()` and `end()` no longer depend on those. */
export function pinned(
  expr: Expr,
  { graphed, grid }: Pick<CheckContext, 'graphed' | 'grid'>,
  shift = 0,
): Expr {
  return pinQueryEnds(expr, { start: (graphed ? grid.start : grid.end) + shift, end: grid.end + shift });
}
