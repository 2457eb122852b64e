import { formatMatcher, type Matcher } from '../../model/labels/matchers';
import type { Expr } from '../../promql/ast';
import { editSource, prepareQuery, type PreparedQuery } from '../../promql/variables';
import { childrenOf, isSelector } from '../../promql/walk';
import { withMatchers } from '../queries';
import { ancestorsOf } from '../syntax';
import type { Change, Fix, Outcome, Proposal, Site } from './finding';
import { pinned, timeOfNode } from './locate';
import { failureOver, outcomeOf } from './outcome';

/** What a fix is measured against. */
export interface Baseline {
  readonly outcome: Outcome;
  /** The fix is for NaN or infinite values, so none may be left. */
  readonly finite?: boolean;
}

function changeOf(proposal: Proposal, query: PreparedQuery, time: number): Change {
  if ('edits' in proposal) return { kind: 'query', source: editSource(query, proposal.edits) };
  if ('shift' in proposal) return { kind: 'time', time: time + proposal.shift };
  return { kind: 'variable', name: proposal.variable, value: proposal.value };
}

/** Prepared afresh, so that what is tried is what the editor will hold. */
function afterChange(query: PreparedQuery, change: Change): PreparedQuery {
  const { source, values, window } = query;
  if (change.kind === 'time') return query;
  if (change.kind === 'query') return prepareQuery(change.source, values, window);
  return prepareQuery(source, new Map(values).set(change.name, change.value), window);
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

function withoutMatchers(part: Expr, setAside: readonly Matcher[]): Expr {
  if (!isSelector(part) || setAside.length === 0) return part;
  const unwanted = setAside.map(formatMatcher);
  const kept = part.matchers.filter((matcher) => !unwanted.includes(formatMatcher(matcher)));
  return kept.length > 0 ? withMatchers(part, kept) : part;
}

/** Runs a proposal on the data. It becomes a fix when its part then gives a result and the whole is not broken. */
export async function tryProposal(
  proposal: Proposal,
  site: Site,
  before: Baseline,
  setAside: readonly Matcher[],
): Promise<Fix | undefined> {
  const change = changeOf(proposal, site.query, site.time);
  const changed = afterChange(site.query, change);
  if (losesVariable(site.query, changed)) return undefined;
  if (!changed.expr || changed.errors.length > 0) return undefined;
  const { query, node } = site;
  const shift = 'shift' in proposal ? proposal.shift : 0;
  const expr = pinned(changed.expr, site, shift);
  const part = counterpart(proposal.scope ?? node, query.expr, expr);
  if (!part) return undefined;

  // The trouble may have been found at an earlier step of a subquery than its last.
  const earlier = timeOfNode(query.expr, node, site.time) - site.querier.time;
  const then = site.querier.at(timeOfNode(expr, part, site.time + shift) - earlier);
  const { count, nonFinite } = await outcomeOf(withoutMatchers(part, setAside), then);
  if (count === 0 || (before.finite && nonFinite > 0)) return undefined;

  const querier = site.querier.at(site.time + shift);
  const outcome = await outcomeOf(expr, querier);
  if (before.outcome.count > 0 && outcome.failure) return undefined;
  // Series that collide only for a while, as in a rollout, would still fail the graph.
  if (site.graphed && shift === 0 && (await failureOver(part, site.grid, querier))) return undefined;
  return { label: proposal.label, change, outcome };
}
