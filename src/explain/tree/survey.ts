import type { InstantResult, RangeResult } from '../../model/results';
import type { StepGrid } from '../../model/time';
import type { SourceFailure } from '../../sources/source-error';
import { seriesQuery } from '../queries';
import { labelChanges, labelSources, summarizeLabels, type LabelSummary } from './label-summary';
import { MOST_LISTED_SERIES, SPARKLINE_SERIES } from './limits';
import { countRequest, instantRequest, rangeRequest, type Answer, type Ask } from './requests';
import { isSelector } from '../../promql/walk';
import { graphedQuery, yieldsSeries, type TreeNode } from './tree';

/** What the data says about a node at the evaluation time. */
interface Measurement {
  readonly count?: number;
  readonly labels?: readonly LabelSummary[];
  /** Absent when the series were only counted. A range vector has its last samples here. */
  readonly result?: InstantResult;
  readonly elapsed?: number;
  readonly failure?: SourceFailure;
  readonly stale?: boolean;
}

export interface NodeFacts extends Measurement {
  readonly dropped?: readonly string[];
  readonly added?: readonly string[];
  /** It fails, but so does one of its inputs. */
  readonly failsBelow?: boolean;
  readonly sparkline?: RangeResult;
}

interface SurveyPlan {
  readonly time: number;
  /** Absent when the data has no time axis. */
  readonly sparklineGrid: StepGrid | undefined;
  readonly remote: boolean;
  /** The query of a node that the user wants whole, however large. */
  readonly unlimited?: string;
}

export function mostListed(remote: boolean): number {
  return MOST_LISTED_SERIES[remote ? 'remote' : 'local'];
}

/** An instant vector with the node's series, and only one sample of each. */
function oneSampleEach({ type, expr, query }: TreeNode): string {
  return type === 'matrix' ? seriesQuery(expr) : query;
}

const measured = new WeakMap<InstantResult, Measurement>();

function measureResult(result: InstantResult): Measurement {
  if (result.type === 'string' || result.type === 'scalar') return { result };
  const series = result.type === 'vector' ? result.samples : result.series;
  const measurement = measured.get(result) ?? {
    result,
    count: series.length,
    labels: summarizeLabels(series),
  };
  measured.set(result, measurement);
  return measurement;
}

/**
 * Works out what is known about nodes from the answers so far, and asks for what is needed next.
 * It is good for one set of answers: make a new one whenever another arrives.
 */
export class Survey {
  private readonly ask: Ask;
  private readonly plan: SurveyPlan;
  private readonly reads = new Map<TreeNode, number | undefined>();

  constructor(ask: Ask, plan: SurveyPlan) {
    this.ask = ask;
    this.plan = plan;
  }

  /** The most series to fetch for a node. */
  private limitFor(node: TreeNode): number | undefined {
    return node.query === this.plan.unlimited ? undefined : mostListed(this.plan.remote);
  }

  /**
   * Whether a node's series can be fetched: `true`, `undefined` while that is not known, or else their count or the
   * failure to count them. Many servers ignore a request's limit, so on a server nothing large is asked for.
   */
  clearance(node: TreeNode): true | Measurement | undefined {
    const most = this.limitFor(node);
    if (!this.plan.remote || most === undefined || !yieldsSeries(node)) return true;
    const read = this.seriesRead(node);
    if (read === undefined) return undefined;
    if (read <= most) return true;
    const counted = this.count(node);
    return counted?.count !== undefined && counted.count <= most ? true : counted;
  }

  /** `undefined` while it is being measured, and for a literal or a node with a type error. */
  measure(node: TreeNode): Measurement | undefined {
    const { expr } = node;
    if (expr.kind === 'number' || node.type === 'string' || !node.valid) return undefined;
    const clearance = this.clearance(node);
    if (clearance !== true) return clearance;
    const most = this.limitFor(node);
    // `anchored` and `smoothed` reach for samples outside the window, which `last_over_time` would not see.
    const query = isSelector(expr) && expr.extension ? node.query : oneSampleEach(node);
    const answer = this.ask(instantRequest(query, this.plan.time, most));
    if (!answer?.value) return answer && withoutValue(answer);
    const measurement = measureResult(answer.value.result);
    if ((measurement.count ?? 0) > (most ?? Infinity)) return this.count(node);
    return { ...withoutValue(answer), ...measurement };
  }

  facts(node: TreeNode): NodeFacts | undefined {
    const measurement = this.measure(node);
    if (!measurement) return undefined;
    if (measurement.failure) {
      return { ...measurement, failsBelow: node.children.some((child) => this.measure(child)?.failure) };
    }
    return { ...measurement, ...this.changes(node, measurement), sparkline: this.sparkline(node) };
  }

  private count(node: TreeNode): Measurement | undefined {
    const answer = this.ask(countRequest(oneSampleEach(node), this.plan.time));
    return answer && { ...withoutValue(answer), count: answer.value };
  }

  /** How many series the selectors under a node match, which its own count does not exceed. */
  private seriesRead(node: TreeNode): number | undefined {
    if (isSelector(node.expr)) {
      const counted = this.count(node);
      return counted && (counted.count ?? Infinity);
    }
    if (!this.reads.has(node)) {
      const below = node.children.map((child) => this.seriesRead(child));
      const known = below.every((read) => read !== undefined);
      this.reads.set(node, known ? below.reduce((sum, read) => sum + read, 0) : undefined);
    }
    return this.reads.get(node);
  }

  private changes(node: TreeNode, { count, labels }: Measurement) {
    if (!count || !labels || isSelector(node.expr)) return undefined;
    const inputs = labelSources(node).map((input) => this.measure(input)?.labels);
    return inputs.every((input) => input !== undefined)
      ? labelChanges(node, labels, inputs.flat())
      : undefined;
  }

  private sparkline(node: TreeNode): RangeResult | undefined {
    const { sparklineGrid, remote } = this.plan;
    // A range over a huge selector is too much to ask of a server for a thumbnail.
    if (!sparklineGrid || (remote && (this.seriesRead(node) ?? Infinity) > mostListed(remote)))
      return undefined;
    return this.ask(rangeRequest(graphedQuery(node), sparklineGrid, SPARKLINE_SERIES))?.value?.result;
  }
}

function withoutValue({ failure, elapsed, stale }: Answer<unknown>): Measurement {
  return { failure, elapsed, stale };
}
