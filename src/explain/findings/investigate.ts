import type { Matcher } from '../../model/labels/matchers';
import { clock, plainText, say } from '../../model/text/prose';
import type { StepGrid } from '../../model/time/time';
import { printExpr } from '../../promql/print';
import type { PreparedQuery } from '../../promql/variables';
import { nodesOf, withoutParens } from '../../promql/walk';
import { OverBudget, type QueryClient } from '../../sources/client/client';
import { toFailure } from '../../sources/source-error';
import type { CAUSES } from '../causes/causes';
import { MAX_FIXES } from '../limits';
import { DATA_LINT_CHECKS, LINT_CHECKS } from '../lint/checks';
import { Querier } from '../querier';
import type { Check, CheckContext, CheckResult, Checks, Outcome, QueryDiagnostic, QueryFix } from './check';
import { pinned, timeOfNode, traceEmptiness, traceFailure, traceNonFinite, type Emptiness } from './locate';
import { failureOver, queryFailureOf, firstFailingStep, outcomeOf } from './outcome';
import { tryProposal, type Baseline } from './trial';

export interface InvestigateOptions {
  readonly query: PreparedQuery;
  readonly time: number;
  /** It ends at `time`. */
  readonly grid: StepGrid;
  /** The result is shown over the grid, rather than at one time. */
  readonly graphed: boolean;
}

export interface Report {
  /** Causes first, then lint. */
  readonly findings: readonly QueryDiagnostic[];
  /** Why the search stopped early, if it did. */
  readonly cutShort?: string;
}

/** What a check found, whose proposals have yet to be tried. */
interface Pending {
  readonly id: string;
  readonly context: CheckContext;
  readonly result: CheckResult;
  readonly baseline: Baseline;
}

const NO_RESULT: Outcome = { count: 0, nonFinite: 0 };

/** A check that needs what a server lacks, such as its list of labels, has nothing to say. */
async function examined(check: Check, context: CheckContext): Promise<CheckResult | undefined> {
  try {
    return await check(context);
  } catch (error) {
    if (toFailure(error).kind === 'unsupported') return undefined;
    throw error;
  }
}

class Investigation {
  private readonly root: CheckContext;
  private readonly causes: Pending[] = [];
  private readonly lint: Pending[] = [];
  private baseline: Baseline = { outcome: NO_RESULT };
  private cutShort: string | undefined;

  constructor(root: CheckContext) {
    this.root = root;
  }

  async report(): Promise<Report> {
    const { query, graphed, node } = this.root;
    // At one time `step()` and `range()` are 0, so such a query says nothing about its graph.
    const queryable = query.errors.length === 0 && !(graphed && /\b(step|range)\(\)/.test(printExpr(node)));
    if (queryable) await this.whileAble(() => this.findCauses());
    if (queryable && query.variables.some(({ name, builtIn }) => !builtIn && !query.values.get(name))) {
      const { UNSET_VARIABLE_CHECKS } = await import('../lint/unset-variables');
      await this.whileAble(() => this.applyLint(UNSET_VARIABLE_CHECKS));
    }
    if (query.errors.length > 0) await this.applyLint((await import('../lint/calls')).INVALID_CALL_CHECKS);
    await this.applyLint(LINT_CHECKS);
    const findings: QueryDiagnostic[] = [];
    await this.conclude([...this.causes, ...this.lint], findings);
    if (this.baseline.outcome.count > 0 && !this.cutShort) {
      await this.whileAble(() => this.applyLint(DATA_LINT_CHECKS));
      await this.conclude(this.lint, findings);
    }
    return { findings, cutShort: this.cutShort };
  }

  /** What was found is kept when the requests run out, or when the source refuses one of them. */
  private async whileAble(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.cutShort ??= error instanceof OverBudget ? error.message : queryFailureOf(error).message;
    }
  }

  private async findCauses(): Promise<void> {
    const { root } = this;
    const { node, querier, grid } = root;
    const outcome = await outcomeOf(node, querier);
    this.baseline = { outcome };
    const failure = outcome.failure ?? (root.graphed ? await failureOver(node, grid, querier) : undefined);
    if (failure) {
      const atOtherTime = !outcome.failure && failure.kind === 'execution';
      const time = atOtherTime ? await firstFailingStep(node, grid, querier) : querier.time;
      this.baseline = { outcome: NO_RESULT };
      await this.explain(
        'failing',
        await traceFailure({ ...root, time, querier: querier.at(time), failure }),
      );
    } else if (outcome.count === 0) {
      await this.explainEmptiness(await traceEmptiness(root));
    } else if (outcome.nonFinite > 0) {
      const context = await traceNonFinite(root);
      for (const input of (await traceEmptiness(context)).inputs) await this.explainEmptiness(input);
      await this.explain('nonFinite', context, { ...this.baseline, finite: true });
    }
  }

  /** Gives whether the emptiness is accounted for, so that the nodes above have nothing to add. */
  private async explainEmptiness({ context, inputs }: Emptiness): Promise<boolean> {
    if (inputs.length === 0) return (await this.explain('empty', context))?.mistake ?? false;
    let settled = false;
    for (const input of inputs) settled = (await this.explainEmptiness(input)) || settled;
    return settled || (await this.explain('emptyInput', context)) !== undefined;
  }

  /** The first check that applies names the cause. */
  private async explain(symptom: keyof typeof CAUSES, context: CheckContext, baseline = this.baseline) {
    // Loaded here, so that a healthy query does not pay for them.
    const checks = (await import('../causes/causes')).CAUSES[symptom];
    for (const [id, check] of Object.entries(checks)) {
      const result = await examined(check, context);
      if (!result) continue;
      this.causes.push({ id, context, result, baseline });
      return result;
    }
    return undefined;
  }

  private async applyLint(checks: Checks): Promise<void> {
    const { query, querier, time } = this.root;
    for (const node of nodesOf(this.root.node)) {
      const context = { ...this.root, node, querier: querier.at(timeOfNode(query.expr, node, time)) };
      for (const [id, check] of Object.entries(checks)) {
        const result = await examined(check, context);
        if (result) this.lint.push({ id, context, result, baseline: this.baseline });
      }
    }
  }

  /** Adds a finding for each one that says something new. */
  private async conclude(found: readonly Pending[], findings: QueryDiagnostic[]): Promise<void> {
    for (const pending of found) {
      const { id, context, result } = pending;
      const { message, evidence, severity = context.failure ? 'error' : 'warning' } = result;
      if (findings.some((finding) => plainText(finding.message) === plainText(message))) continue;
      const { query, time } = this.root;
      const atOtherTime =
        context.querier.time !== (context.failure ? time : timeOfNode(query.expr, context.node, time));
      const detail = atOtherTime
        ? say`This happens at ${clock(context.querier.time)}. ${result.detail}`
        : result.detail;
      findings.push({
        id,
        severity,
        node: context.node,
        place: { span: query.toSource(context.node) },
        message,
        detail,
        evidence,
        fixes: await this.fixesFor(pending),
      });
    }
  }

  private async fixesFor({ context, result, baseline }: Pending): Promise<QueryFix[]> {
    const fixes: QueryFix[] = [];
    if (this.causes.some((cause) => cause.context.failure?.kind === 'limit')) return fixes;
    const { proposals = [], later = [] } = result;
    const tryEach = async (setAside: readonly Matcher[]) => {
      for (const proposal of proposals) {
        if (!proposal || fixes.length >= MAX_FIXES) continue;
        if (fixes.some(({ title }) => plainText(title) === plainText(proposal.title))) continue;
        const fix = await tryProposal(proposal, context, baseline, setAside);
        if (fix) fixes.push(fix);
      }
    };
    await this.whileAble(async () => {
      await tryEach([]);
      if (fixes.length === 0 && later.length > 0) await tryEach(later);
    });
    return fixes;
  }
}

/** Finds why a query is empty, fails or gives NaN, and what lint has against it. Every fix has been run. */
export async function investigate(client: QueryClient, options: InvestigateOptions): Promise<Report> {
  const { query, time } = options;
  if (!query.expr) return { findings: [] };
  const metadata = await client.metadataIfAny();
  const expr = pinned(query.expr, options);
  const querier = Querier.start(client, time);
  const root = { ...options, query: { ...query, expr }, node: withoutParens(expr), querier, metadata };
  return new Investigation(root).report();
}
