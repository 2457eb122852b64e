import { code, say } from '../../model/text/prose';
import { insertAt, type TextEdit } from '../../model/text/span';
import type { Binary } from '../../promql/ast';
import { isSetOperator } from '../../promql/operators';
import { printClause, printExpr } from '../../promql/print';
import { selectorsIn } from '../../promql/walk';
import type { CheckResult, Proposal, Check, CheckContext } from '../findings/check';
import { setMatching, surround, typed } from '../findings/edits';
import { matchingOf, seriesQuery } from '../queries';
import { isJoin, isMoved, otherSide, parentOf, type Side } from '../syntax';
import { ignoringAlso, labelsSetApart } from './join-labels';

/** `ok / (ok + failed)`: what the sum ignores, the operator around it has to ignore too. */
async function ignoreAbove(
  context: CheckContext,
  node: Binary,
  ignored: readonly string[],
): Promise<TextEdit[]> {
  const outer = parentOf(context.query.expr, node);
  if (ignored.length === 0 || outer?.kind !== 'binary' || !isJoin(outer) || isSetOperator(outer.op))
    return [];
  const names = await context.querier.labelNames(outer.left.to >= node.to ? outer.right : outer.left);
  const shared = ignored.filter((name) => names.includes(name));
  return shared.length > 0 ? setMatching(context.query, outer, ignoringAlso(matchingOf(outer), shared)) : [];
}

/**
 * Stands a zero in for each missing series of one side, with the labels of its partner. Labels that set the sides
 * apart are ignored as well; otherwise the real series would never pair up once it appeared, and stay zero.
 */
export async function zeroFor(context: CheckContext, node: Binary, missing: Side): Promise<Proposal> {
  const { query } = context;
  const present = node[otherSide(missing)];
  const names = await context.querier.labelNames(present);
  const ignored = labelsSetApart(node, names);
  const choice = ignoringAlso(matchingOf(node), ignored);
  const clause = choice.keyword === 'on' || choice.labels.length > 0 ? `${printClause(choice)} ` : '';
  const partner = present.kind === 'binary' ? `(${typed(query, present)})` : typed(query, present);
  const zero = names.length === 0 ? 'vector(0)' : `${clause}${partner} * 0`;
  const matching = ignored.length > 0 ? setMatching(query, node, choice) : [];
  const filled = surround(node[missing], '(', ` or ${zero})`);
  return {
    title: say`Count missing series as 0`,
    edits: [
      ...(await ignoreAbove(context, node, ignored)),
      ...(missing === 'left' ? [...filled, ...matching] : [...matching, ...filled]),
    ],
  };
}

async function examineOperand(
  context: CheckContext,
  operators: readonly string[],
  sides: readonly Side[],
): Promise<CheckResult | undefined> {
  const { node, querier } = context;
  if (node.kind !== 'binary' || !operators.includes(node.op) || !isJoin(node)) return undefined;
  const counts = {
    left: await querier.count(seriesQuery(node.left)),
    right: await querier.count(seriesQuery(node.right)),
  };
  const missing = sides.find((side) => counts[side] === 0 && counts[otherSide(side)] > 0);
  // What is missing at another time is history, not a counter's first event.
  if (!missing || selectorsIn(node[missing]).some(isMoved)) return undefined;
  return {
    message: say`${code(node.op)} gives nothing while ${code(printExpr(node[missing]))} has no series`,
    detail: say`A missing series is not a zero: the series on the ${otherSide(missing)} have no partner, and are dropped. A counter of failures often exists only after the first failure.`,
    proposals: [await zeroFor(context, node, missing)],
  };
}

export const missingTerm: Check = (context) => examineOperand(context, ['+', '-'], ['right', 'left']);

export const missingNumerator: Check = (context) => examineOperand(context, ['/'], ['left']);

export const nothingInsteadOfZero: Check = ({ node, query }) => {
  if (node.kind !== 'aggregation' || (node.op !== 'sum' && node.op !== 'count') || node.grouping)
    return undefined;
  if (parentOf(query.expr, node)) return undefined;
  return {
    severity: 'note',
    message: say`The ${code(node.op)} of no series is nothing, not 0`,
    detail: say`A panel shows “No data” for it, and a comparison with 0 never holds.`,
    proposals: [{ title: say`Add ${code('or vector(0)')}`, edits: [insertAt(node.to, ' or vector(0)')] }],
  };
};
