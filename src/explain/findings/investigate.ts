import type { Matcher } from '../../model/labels/matchers';
import { clock, plainText, say } from '../../model/text/prose';
import type { StepGrid } from '../../model/time/time';
import { printExpr } from '../../promql/print';
import type { PreparedQuery } from '../../promql/variables';
import { nodesOf, withoutParens } from '../../promql/walk';
import { OverBudget, type QueryClient } from '../../sources/client/client';
import type { CAUSES } from '../causes/causes';
import { MAX_FIXES } from '../limits';
import { DATA_LINT_RULES, LINT_RULES } from '../lint/rules';
import { failureOf, Querier } from '../querier';
import type { Diagnosis, Finding, Fix, Outcome, Rule, Site } from './finding';
import { pinned, timeOfNode, traceEmptiness, traceFailure, traceNonFinite, type Emptiness } from './locate';
import { failureOver, faultOf, firstFailingStep, outcomeOf } from './outcome';
import { tryProposal, type Baseline } from './trial';

export interface Inquiry {
  readonly query: PreparedQuery;
  readonly time: number;
  /** It ends at `time`. */
  readonly grid: StepGrid;
  /** The result is shown over the grid, rather than at one time. */
  readonly graphed: boolean;
}

export interface Report {
  /** Causes first, then lint. */
  readonly findings: readonly Finding[];
  /** Why the search stopped early, if it did. */
  readonly cutShort?: string;
}

/** A diagnosis whose proposals have yet to be tried. */
interface Lead {
  readonly id: string;
  readonly site: Site;
  readonly diagnosis: Diagnosis;
  readonly baseline: Baseline;
}

const NO_RESULT: Outcome = { count: 0, nonFinite: 0 };

/** A rule that needs what a server lacks, such as its list of labels, has nothing to say. */
async function examined(examine: Rule['examine'], site: Site): Promise<Diagnosis | undefined> {
  try {
    return await examine(site);
  } catch (error) {
    if (failureOf(error)?.kind === 'unsupported') return undefined;
    throw error;
  }
}

class Investigation {
  private readonly root: Site;
  private readonly causes: Lead[] = [];
  private readonly lint: Lead[] = [];
  private baseline: Baseline = { outcome: NO_RESULT };
  private cutShort: string | undefined;

  constructor(root: Site) {
    this.root = root;
  }

  async report(): Promise<Report> {
    const { query, graphed, node } = this.root;
    // At one time `step()` and `range()` are 0, so such a query says nothing about its graph.
    const queryable = query.errors.length === 0 && !(graphed && /\b(step|range)\(\)/.test(printExpr(node)));
    if (queryable) await this.whileAble(() => this.findCauses());
    if (queryable && query.variables.some(({ name, builtIn }) => !builtIn && !query.values.get(name))) {
      const { UNSET_VARIABLE_RULES } = await import('../lint/unset-variables');
      await this.whileAble(() => this.applyLint(UNSET_VARIABLE_RULES));
    }
    if (query.errors.length > 0) await this.applyLint((await import('../lint/calls')).INVALID_CALL_RULES);
    await this.applyLint(LINT_RULES);
    const findings: Finding[] = [];
    await this.conclude([...this.causes, ...this.lint], findings);
    if (this.baseline.outcome.count > 0 && !this.cutShort) {
      await this.whileAble(() => this.applyLint(DATA_LINT_RULES));
      await this.conclude(this.lint, findings);
    }
    return { findings, cutShort: this.cutShort };
  }

  /** What was found is kept when the requests run out, or when the source refuses one of them. */
  private async whileAble(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.cutShort ??= error instanceof OverBudget ? error.message : faultOf(error).message;
    }
  }

  private async findCauses(): Promise<void> {
    const { root } = this;
    const { node, querier, grid } = root;
    const outcome = await outcomeOf(node, querier);
    this.baseline = { outcome };
    const failure = outcome.failure ?? (root.graphed ? await failureOver(node, grid, querier) : undefined);
    if (failure) {
      const elsewhen = !outcome.failure && failure.kind === 'execution';
      const time = elsewhen ? await firstFailingStep(node, grid, querier) : querier.time;
      this.baseline = { outcome: NO_RESULT };
      await this.diagnose(
        'failing',
        await traceFailure({ ...root, time, querier: querier.at(time), failure }),
      );
    } else if (outcome.count === 0) {
      await this.diagnoseEmptiness(await traceEmptiness(root));
    } else if (outcome.nonFinite > 0) {
      const site = await traceNonFinite(root);
      for (const input of (await traceEmptiness(site)).inputs) await this.diagnoseEmptiness(input);
      await this.diagnose('nonFinite', site, { ...this.baseline, finite: true });
    }
  }

  /** Gives whether the emptiness is accounted for, so that the nodes above have nothing to add. */
  private async diagnoseEmptiness({ site, inputs }: Emptiness): Promise<boolean> {
    if (inputs.length === 0) return (await this.diagnose('empty', site))?.slip ?? false;
    let settled = false;
    for (const input of inputs) settled = (await this.diagnoseEmptiness(input)) || settled;
    return settled || (await this.diagnose('starved', site)) !== undefined;
  }

  /** The first rule that applies names the cause. */
  private async diagnose(symptom: keyof typeof CAUSES, site: Site, baseline = this.baseline) {
    // Loaded here, so that a healthy query does not pay for them.
    const rules = (await import('../causes/causes')).CAUSES[symptom];
    for (const { id, examine } of rules) {
      const diagnosis = await examined(examine, site);
      if (!diagnosis) continue;
      this.causes.push({ id, site, diagnosis, baseline });
      return diagnosis;
    }
    return undefined;
  }

  private async applyLint(rules: readonly Rule[]): Promise<void> {
    const { query, querier, time } = this.root;
    for (const node of nodesOf(this.root.node)) {
      const site = { ...this.root, node, querier: querier.at(timeOfNode(query.expr, node, time)) };
      for (const { id, examine } of rules) {
        const diagnosis = await examined(examine, site);
        if (diagnosis) this.lint.push({ id, site, diagnosis, baseline: this.baseline });
      }
    }
  }

  /** Adds a finding for each lead that says something new. */
  private async conclude(leads: readonly Lead[], findings: Finding[]): Promise<void> {
    for (const lead of leads) {
      const { id, site, diagnosis } = lead;
      const { title, evidence, level = site.failure ? 'error' : 'warning' } = diagnosis;
      if (findings.some((finding) => plainText(finding.title) === plainText(title))) continue;
      const { query, time } = this.root;
      const elsewhen = site.querier.time !== (site.failure ? time : timeOfNode(query.expr, site.node, time));
      const detail = elsewhen
        ? say`This happens at ${clock(site.querier.time)}. ${diagnosis.detail}`
        : diagnosis.detail;
      findings.push({
        id,
        level,
        node: site.node,
        title,
        detail,
        evidence,
        fixes: await this.fixesFor(lead),
      });
    }
  }

  private async fixesFor({ site, diagnosis, baseline }: Lead): Promise<Fix[]> {
    const fixes: Fix[] = [];
    if (this.causes.some((cause) => cause.site.failure?.kind === 'limit')) return fixes;
    const { proposals = [], later = [] } = diagnosis;
    const tryEach = async (setAside: readonly Matcher[]) => {
      for (const proposal of proposals) {
        if (!proposal || fixes.length >= MAX_FIXES) continue;
        if (fixes.some(({ label }) => plainText(label) === plainText(proposal.label))) continue;
        const fix = await tryProposal(proposal, site, baseline, setAside);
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
export async function investigate(client: QueryClient, inquiry: Inquiry): Promise<Report> {
  const { query, time } = inquiry;
  if (!query.expr) return { findings: [] };
  // Some back ends have no metadata, and every check works without.
  const metadata = await client.metadata().catch(() => new Map());
  const expr = pinned(query.expr, inquiry);
  const querier = Querier.start(client, time);
  const root = { ...inquiry, query: { ...query, expr }, node: withoutParens(expr), querier, metadata };
  return new Investigation(root).report();
}
