import type { Expr } from '../../promql/ast';
import { childrenOf, withoutParens } from '../../promql/walk';
import type { Probe } from '../probe';
import { seriesQuery } from '../queries';
import { hasSeries, isCall, stepsOf } from '../syntax';
import type { Site } from './finding';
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

/** The probe for a node's inputs. A subquery that has no step never evaluates its own. */
function probeBelow({ node, probe }: Site): Probe | undefined {
  if (node.kind !== 'subquery') return probe;
  const { start, end } = stepsOf(node, probe.time);
  return start <= end ? probe.at(end) : undefined;
}

/** An empty node, and the inputs that it is empty for want of. Where there are none, the emptiness starts. */
export interface Emptiness {
  readonly site: Site;
  readonly inputs: readonly Emptiness[];
}

export async function traceEmptiness(site: Site): Promise<Emptiness> {
  const probe = probeBelow(site);
  const inputs: Emptiness[] = [];
  for (const node of neededInputs(site.node)) {
    if (probe && (await probe.count(seriesQuery(node))) === 0) {
      inputs.push(await traceEmptiness({ ...site, node, probe }));
    }
  }
  return { site, inputs };
}

async function failingMoment({ node, probe }: Site): Promise<Probe | undefined> {
  if (node.kind !== 'subquery') return probe;
  const steps = stepsOf(node, probe.time);
  const fails = steps.start <= steps.end && (await failureOver(node.expr, steps, probe));
  return fails ? probe.at(await firstFailingStep(node.expr, steps, probe)) : undefined;
}

export async function traceFailure(site: Site): Promise<Site> {
  // A query that was too much for a server is not sent again in pieces.
  if (site.failure?.kind === 'limit') return site;
  const probe = await failingMoment(site);
  if (!probe) return site;
  for (const node of inputsOf(site.node)) {
    const { failure } = await outcomeOf(node, probe);
    if (failure) return traceFailure({ ...site, node, probe, failure });
  }
  return site;
}

export async function traceNonFinite(site: Site): Promise<Site> {
  const probe = probeBelow(site);
  for (const node of inputsOf(site.node)) {
    if (probe && (await outcomeOf(node, probe)).nonFinite > 0)
      return traceNonFinite({ ...site, node, probe });
  }
  return site;
}
