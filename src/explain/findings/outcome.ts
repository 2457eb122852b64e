import { stepCount, type StepGrid } from '../../model/time/time';
import type { Expr } from '../../promql/ast';
import { isSetOperator } from '../../promql/operators';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { isSelector, nodesOf } from '../../promql/walk';
import { toFailure, type SourceFailure } from '../../sources/source-error';
import type { Querier } from '../querier';
import { seriesQuery } from '../queries';
import { hasSeries, isCall, isJoin, metricOf } from '../syntax';
import type { Outcome } from './check';

/** The failure, when it is the query's fault. Anything else, such as a lost connection, is thrown on. */
export function queryFailureOf(error: unknown): SourceFailure {
  const failure = toFailure(error);
  if (failure.kind === 'invalid' || failure.kind === 'execution' || failure.kind === 'limit') return failure;
  throw error;
}

export async function outcomeOf(node: Expr, querier: Querier): Promise<Outcome> {
  if (node.kind === 'number' || typeOf(node) === 'string') return { count: 1, nonFinite: 0 };
  try {
    const query = seriesQuery(node);
    const count = hasSeries(node) ? await querier.count(query) : 1;
    if (count === 0 || count > querier.maxSeries) return { count, nonFinite: 0 };
    // Counting is not enough: two results with one label set can be counted, but not returned.
    const { samples } = await querier.vector(query);
    return {
      count,
      nonFinite: samples.filter((one) => !one.histogram && !Number.isFinite(one.value)).length,
    };
  } catch (error) {
    return { count: 0, nonFinite: 0, failure: queryFailureOf(error) };
  }
}

/** Only where series can collide does a query fail at some times and not at others. */
function canCollide(node: Expr): boolean {
  if (node.kind === 'binary') return isJoin(node) && (node.op === 'or' || !isSetOperator(node.op));
  return isSelector(node) ? metricOf(node) === '' : isCall(node, 'label_replace', 'label_join', 'info');
}

export async function failureOver(
  node: Expr,
  grid: StepGrid,
  querier: Querier,
): Promise<SourceFailure | undefined> {
  if (typeOf(node) !== 'vector' || !nodesOf(node).some(canCollide)) return undefined;
  return querier.overTime(`count(${printExpr(node)})`, grid).then(() => undefined, queryFailureOf);
}

/** The first step at which a node fails, in a range where it is known to. The halves add up to one range's work. */
export async function firstFailingStep(node: Expr, grid: StepGrid, querier: Querier): Promise<number> {
  const timeOf = (step: number) => grid.start + step * grid.step;
  let first = 0;
  for (let last = stepCount(grid) - 1; first < last;) {
    const middle = (first + last) >> 1;
    if (await failureOver(node, { ...grid, start: timeOf(first), end: timeOf(middle) }, querier))
      last = middle;
    else first = middle + 1;
  }
  return timeOf(first);
}
