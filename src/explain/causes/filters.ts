import { clock, code, codeList, quantity, say, seriesCount, type Prose } from '../../model/text/prose';
import { insertAt } from '../../model/text/span';
import { formatDuration } from '../../model/time/duration';
import type { Binary, Expr } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import { printExpr } from '../../promql/print';
import { withoutParens } from '../../promql/walk';
import { renameAggregation, replace, replaceByInput } from '../findings/edits';
import type { Diagnosis, Proposal, Rule, Site } from '../findings/finding';
import { filtered, matchingOf, seriesQuery } from '../queries';
import { hasSeries, isJoin, operationOf, parentOf } from '../syntax';
import { unitOfValues } from '../tree/unit';

async function valuesCompared({ querier, metadata }: Site, node: Binary): Promise<Prose> {
  const side = hasSeries(node.left) ? node.left : node.right;
  const query = seriesQuery(side);
  const count = await querier.count(query);
  const [least, most] = [await querier.value(`min(${query})`), await querier.value(`max(${query})`)];
  if (least === undefined || most === undefined) return [];
  // Enough digits to tell a value from a threshold close to it.
  const shown = (value: number) => quantity(value, unitOfValues(side, metadata), 5);
  const subject =
    count === 1
      ? 'The one series is'
      : `The ${seriesCount(count)} ${Object.is(least, most) ? 'are all' : 'run from'}`;
  return Object.is(least, most)
    ? say`${subject} ${shown(least)}. `
    : say`${subject} ${shown(least)} to ${shown(most)}. `;
}

/** Looks for the latest step of the shown range at which a node has a result. */
export async function whenItLastHeld(site: Site): Promise<{ detail: Prose; proposal?: Proposal }> {
  const { node, querier, grid, time, steps } = site;
  if (steps) return { detail: say` It gives nothing at any other step of the subquery either.` };
  if (querier.info.singleScrape || querier.time !== time) return { detail: [] };
  const last = (await querier.overTime(`count(${printExpr(node)})`, grid)).at(-1)?.time;
  if (last === undefined) {
    const range = formatDuration(grid.end - grid.start);
    return { detail: say` It gives nothing at any step of the last ${range} either.` };
  }
  return {
    detail: say` It last gave a result at ${clock(last)}.`,
    proposal: { label: say`Go to ${clock(last)}`, shift: last - time },
  };
}

/** With `bool` every series stays, which would mislead a `count`, an `and` or anything else that goes by presence. */
function withoutFilter({ query }: Site, node: Binary, series: Expr): (Proposal | undefined)[] {
  const parent = parentOf(query.expr, node);
  const bool = insertAt(node.opSpan.to, ' bool');
  if (parent?.kind === 'aggregation' && parent.op === 'count') {
    const edits = [renameAggregation(parent, 'sum'), bool];
    return [{ label: say`Count with ${code('sum')} and ${code('bool')}, which can give 0`, edits }];
  }
  const readsValues = !parent || ['sum', 'avg'].includes(operationOf(parent));
  return [
    { label: say`Remove the comparison`, edits: replaceByInput(query, node, series) },
    readsValues ? { label: say`Give 0 or 1 with ${code('bool')}`, edits: [bool] } : undefined,
  ];
}

async function examineComparison(site: Site): Promise<Diagnosis | undefined> {
  const { node, query } = site;
  if (node.kind !== 'binary' || !isComparison(node.op) || node.returnsBool) return undefined;
  const series = hasSeries(node.left) ? node.left : node.right;
  const [left, right] = [node.left, node.right].map(({ from, to }) => query.text.slice(from, to));
  const condition = series === node.left ? `${node.op} ${right}` : `${left} ${node.op}`;
  const values = isJoin(node)
    ? say`The sides pair up, but no pair passes. `
    : await valuesCompared(site, node);
  const earlier = await whenItLastHeld(site);
  return {
    level: 'info',
    title: say`No series passes ${code(condition)}`,
    detail: say`${values}A comparison drops the series that fail it; for an alert, this means that it is not firing.${earlier.detail}`,
    proposals: [earlier.proposal, ...withoutFilter(site, node, series)],
    slip: true,
  };
}

export const comparisonFilters: Rule = { id: 'comparison-filters', examine: examineComparison };

async function examineUnless(site: Site): Promise<Diagnosis | undefined> {
  const { node, querier, query } = site;
  if (node.kind !== 'binary' || node.op !== 'unless') return undefined;
  const [left, right] = [node.left, node.right].map(seriesQuery);
  const total = await querier.count(left);
  const title = say`${code('unless')} removes ${total === 1 ? 'the one series' : `all ${seriesCount(total)}`}`;
  const matching = matchingOf(node);
  const names = await querier.labelNames(node.left);
  if (
    matching.keyword === 'on' &&
    matching.labels.length > 0 &&
    !matching.labels.some((name) => names.includes(name))
  ) {
    return {
      title,
      detail: say`Neither side has ${codeList(matching.labels, 6, 'or')}, so every series matches every other.`,
      slip: true,
    };
  }
  const partners = filtered(right, 'and', matching, left);
  if ((await querier.count(`(${partners}) == 0`)) === 0) {
    const earlier = await whenItLastHeld(site);
    const detail = say`Each has a partner on the right.${earlier.detail}`;
    return { level: 'info', title, detail, proposals: [earlier.proposal], slip: true };
  }
  const inner = withoutParens(node.right);
  const isBool = inner.kind === 'binary' && inner.returnsBool;
  return {
    title,
    detail: say`Each has a partner on the right, and some of those are 0. ${code('unless')} asks only whether a series exists, not what its value is.`,
    proposals: [
      isBool
        ? { label: say`Remove ${code('bool')}`, edits: [replace(inner.opSpan, inner.op)] }
        : { label: say`Count only partners that are not 0`, edits: [insertAt(node.right.to, ' != 0')] },
      { label: say`Remove the ${code('unless')}`, edits: replaceByInput(query, node, node.left) },
    ],
    slip: true,
  };
}

export const unlessRemovesAll: Rule = { id: 'unless-removes-all', examine: examineUnless };
