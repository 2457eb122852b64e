import { clock, code, codeList, quantity, say, seriesCount, type Prose } from '../../model/text/prose';
import { insertAt } from '../../model/text/span';
import { formatDuration } from '../../model/time/duration';
import type { Binary, Expr } from '../../promql/ast';
import { isComparison } from '../../promql/operators';
import { printExpr } from '../../promql/print';
import { withoutParens } from '../../promql/walk';
import type { Proposal, Check, CheckContext } from '../findings/check';
import { removeBool, renameOperation, replaceByInput } from '../findings/edits';
import { matchingOf, seriesQuery } from '../queries';
import { hasSeries, isJoin, operationOf, parentOf } from '../syntax';
import { unitOfValues } from '../tree/unit';
import { withPartner } from './join-labels';

async function valuesCompared({ querier, metadata }: CheckContext, node: Binary): Promise<Prose> {
  const side = hasSeries(node.left) ? node.left : node.right;
  const query = seriesQuery(side);
  const count = await querier.count(query);
  const [min, max] = [await querier.value(`min(${query})`), await querier.value(`max(${query})`)];
  if (min === undefined || max === undefined) return [];
  // Enough digits to tell a value from a threshold close to it.
  const shown = (value: number) => quantity(value, unitOfValues(side, metadata), 5);
  const subject =
    count === 1
      ? 'The one series is'
      : `The ${seriesCount(count)} ${Object.is(min, max) ? 'are all' : 'run from'}`;
  return Object.is(min, max)
    ? say`${subject} ${shown(min)}. `
    : say`${subject} ${shown(min)} to ${shown(max)}. `;
}

/** Looks for the latest step of the shown range at which a node has a result. */
export async function whenItLastHeld(context: CheckContext): Promise<{ detail: Prose; proposal?: Proposal }> {
  const { node, querier, grid, time, steps } = context;
  if (steps) return { detail: say` It gives nothing at any other step of the subquery either.` };
  if (querier.info.singleScrape || querier.time !== time) return { detail: [] };
  const last = (await querier.overTime(`count(${printExpr(node)})`, grid)).at(-1)?.time;
  if (last === undefined) {
    const range = formatDuration(grid.end - grid.start);
    return { detail: say` It gives nothing at any step of the last ${range} either.` };
  }
  return {
    detail: say` It last gave a result at ${clock(last)}.`,
    proposal: { title: say`Go to ${clock(last)}`, shift: last - time },
  };
}

/** With `bool` every series stays, which would mislead a `count`, an `and` or anything else that goes by presence. */
function withoutFilter({ query }: CheckContext, node: Binary, series: Expr): (Proposal | undefined)[] {
  const parent = parentOf(query.expr, node);
  const bool = insertAt(node.opSpan.to, ' bool');
  if (parent?.kind === 'aggregation' && parent.op === 'count') {
    const edits = [renameOperation(parent, 'sum'), bool];
    return [{ title: say`Count with ${code('sum')} and ${code('bool')}, which can give 0`, edits }];
  }
  const readsValues = !parent || ['sum', 'avg'].includes(operationOf(parent));
  return [
    { title: say`Remove the comparison`, edits: replaceByInput(query, node, series) },
    readsValues ? { title: say`Give 0 or 1 with ${code('bool')}`, edits: [bool] } : undefined,
  ];
}

export const comparisonFilters: Check = async (context) => {
  const { node, query } = context;
  if (node.kind !== 'binary' || !isComparison(node.op) || node.returnsBool) return undefined;
  const series = hasSeries(node.left) ? node.left : node.right;
  const [left, right] = [node.left, node.right].map(({ from, to }) => query.text.slice(from, to));
  const condition = series === node.left ? `${node.op} ${right}` : `${left} ${node.op}`;
  const values = isJoin(node)
    ? say`The sides pair up, but no pair passes. `
    : await valuesCompared(context, node);
  const earlier = await whenItLastHeld(context);
  return {
    severity: 'note',
    message: say`No series passes ${code(condition)}`,
    detail: say`${values}A comparison drops the series that fail it; for an alert, this means that it is not firing.${earlier.detail}`,
    proposals: [earlier.proposal, ...withoutFilter(context, node, series)],
    mistake: true,
  };
};

export const unlessRemovesAll: Check = async (context) => {
  const { node, querier, query } = context;
  if (node.kind !== 'binary' || node.op !== 'unless') return undefined;
  const total = await querier.count(seriesQuery(node.left));
  const message = say`${code('unless')} removes ${total === 1 ? 'the one series' : `all ${seriesCount(total)}`}`;
  const { keyword, labels } = matchingOf(node);
  const names = await querier.labelNames(node.left);
  if (keyword === 'on' && labels.length > 0 && !labels.some((name) => names.includes(name))) {
    return {
      message,
      detail: say`Neither side has ${codeList(labels, 6, 'or')}, so every series matches every other.`,
      mistake: true,
    };
  }

  if ((await querier.count(`(${withPartner(node, 'right')}) == 0`)) === 0) {
    const earlier = await whenItLastHeld(context);
    const detail = say`Each has a partner on the right.${earlier.detail}`;
    return { severity: 'note', message, detail, proposals: [earlier.proposal], mistake: true };
  }
  const inner = withoutParens(node.right);
  const isBool = inner.kind === 'binary' && inner.returnsBool;
  return {
    message,
    detail: say`Each has a partner on the right, and some of those are 0. ${code('unless')} asks only whether a series exists, not what its value is.`,
    proposals: [
      isBool
        ? removeBool(inner)
        : { title: say`Count only partners that are not 0`, edits: [insertAt(node.right.to, ' != 0')] },
      { title: say`Remove the ${code('unless')}`, edits: replaceByInput(query, node, node.left) },
    ],
    mistake: true,
  };
};
