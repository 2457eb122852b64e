import { formatMatcher, type Matcher } from '../../model/labels/matchers';
import { applyEdits } from '../../model/text/span';
import type { Expr } from '../../promql/ast';
import { prepareQuery, toSourceEdits, type PreparedQuery } from '../../promql/variables';
import { childrenOf, isSelector } from '../../promql/walk';
import { withMatchers } from '../queries';
import { ancestorsOf } from '../syntax';
import type { Outcome, Proposal, QueryFix, CheckContext } from './check';
import { pinned, timeOfNode } from './locate';
import { failureOver, outcomeOf } from './outcome';

/** What a fix is measured against. */
export interface Baseline {
  readonly outcome: Outcome;
  /** The fix is for NaN or infinite values, so none may be left. */
  readonly finite?: boolean;
}

type Change = Pick<QueryFix, 'edits' | 'variable' | 'time'>;

function changeOf(proposal: Proposal, query: PreparedQuery, time: number): Change {
  if ('edits' in proposal) return { edits: toSourceEdits(query, proposal.edits) };
  if ('shift' in proposal) return { edits: [], time: time + proposal.shift };
  return { edits: [], variable: { name: proposal.variable, value: proposal.value } };
}

/** Prepared afresh, so that what is tried is what the editor will hold. */
function afterChange({ source, values, window }: PreparedQuery, { edits, variable }: Change): PreparedQuery {
  const changed = variable ? new Map(values).set(variable.name, variable.value) : values;
  return prepareQuery(applyEdits(source, edits), changed, window);
}

/** A window or a threshold may go with its function or comparison; what selects and groups series must stay. */
function losesVariable(query: PreparedQuery, changed: PreparedQuery): boolean {
  const kept = changed.variables.map(({ name }) => name);
  return query.variables.some(
    ({ name, role }) => role !== 'duration' && role !== 'number' && !kept.includes(name),
  );
}

/** The node of an edited tree that stands where `node` stood. */
function counterpart(node: Expr, root: Expr, editedRoot: Expr): Expr | undefined {
  const path = [...ancestorsOf(root, node).toReversed(), node];
  let found: Expr | undefined = editedRoot;
  for (let i = 1; found && i < path.length; i++)
    found = childrenOf(found)[childrenOf(path[i - 1]).indexOf(path[i])];
  return found;
}

function withoutMatchers(node: Expr, setAside: readonly Matcher[]): Expr {
  if (!isSelector(node) || setAside.length === 0) return node;
  const unwanted = setAside.map(formatMatcher);
  const kept = node.matchers.filter((matcher) => !unwanted.includes(formatMatcher(matcher)));
  return kept.length > 0 ? withMatchers(node, kept) : node;
}

/** Runs a proposal on the data. It becomes a fix when its node then gives a result and the whole is not broken. */
export async function tryProposal(
  proposal: Proposal,
  context: CheckContext,
  before: Baseline,
  setAside: readonly Matcher[],
): Promise<QueryFix | undefined> {
  const change = changeOf(proposal, context.query, context.time);
  const changed = afterChange(context.query, change);
  if (losesVariable(context.query, changed)) return undefined;
  if (!changed.expr || changed.errors.length > 0) return undefined;
  const { query, node } = context;
  const shift = 'shift' in proposal ? proposal.shift : 0;
  const expr = pinned(changed.expr, context, shift);
  const edited = counterpart(proposal.scope ?? node, query.expr, expr);
  if (!edited) return undefined;

  // The trouble may have been found at an earlier step of a subquery than its last.
  const earlier = timeOfNode(query.expr, node, context.time) - context.querier.time;
  const then = context.querier.at(timeOfNode(expr, edited, context.time + shift) - earlier);
  const { count, nonFinite } = await outcomeOf(withoutMatchers(edited, setAside), then);
  if (count === 0 || (before.finite && nonFinite > 0)) return undefined;

  const querier = context.querier.at(context.time + shift);
  const outcome = await outcomeOf(expr, querier);
  if (before.outcome.count > 0 && outcome.failure) return undefined;
  // Series that collide only for a while, as in a rollout, would still fail the graph.
  if (context.graphed && shift === 0 && (await failureOver(edited, context.grid, querier))) return undefined;
  return { title: proposal.title, ...change, outcome };
}
