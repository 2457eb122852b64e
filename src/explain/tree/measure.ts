import type { InstantResult, RangeResult } from '../../model/results';
import type { StepGrid } from '../../model/time/time';
import { isSelector } from '../../promql/walk';
import type { Priority } from '../../sources/client/client';
import { maxFetchedSeries } from '../../sources/client/limits';
import type { Ask } from '../../sources/client/watcher';
import type { SourceFailure } from '../../sources/source-error';
import { SPARKLINE_SERIES } from '../limits';
import { seriesQuery } from '../queries';
import { labelChanges, labelSources, summarizeLabels, type LabelSummary } from './label-summary';
import { instantRequest, rangeRequest, sizeRequest } from './requests';
import { graphedSubexpressionOf, subexpressionOf, type Subexpression } from './subexpression';
import { yieldsSeries, type TreeNode } from './tree';

/** What the data says about a node at the time when the query evaluates it. */
interface Measurement {
  readonly count?: number;
  readonly labels?: readonly LabelSummary[];
  /** Absent when the series were only counted. A range vector has its last samples here. */
  readonly result?: InstantResult;
  readonly elapsed?: number;
  readonly failure?: SourceFailure;
  readonly stale?: boolean;
  /** Of a node that was only counted: whether its series can be fetched. */
  readonly fits?: boolean;
}

export interface NodeFacts extends Measurement {
  readonly dropped?: readonly string[];
  readonly added?: readonly string[];
  /** It fails, but so does one of its inputs. */
  readonly failsBelow?: boolean;
  readonly sparkline?: RangeResult;
  /** Inside a subquery: the time that these facts are of, and how many steps the subquery has. */
  readonly time?: number;
  readonly steps?: number;
}

interface MeasureOptions {
  readonly time: number;
  /** Absent when the data has no time axis. */
  readonly sparklineGrid: StepGrid | undefined;
  readonly remote: boolean;
  readonly priority: Priority;
  /** The query of a node that the user wants whole, however large. */
  readonly unlimited?: string;
}

/** An instant vector with the node's series, and only one sample of each. */
function oneSampleEach({ type }: TreeNode, { expr, query }: Subexpression): string {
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
export class TreeMeasurer {
  private readonly ask: Ask;
  private readonly options: MeasureOptions;
  private readonly reads = new Map<TreeNode, number | undefined>();

  constructor(ask: Ask, options: MeasureOptions) {
    this.ask = ask;
    this.options = options;
  }

  /** The most series to fetch for a node. */
  private limitFor(node: TreeNode): number | undefined {
    return node.query === this.options.unlimited ? undefined : maxFetchedSeries(this.options.remote);
  }

  /**
   * Whether a node's series can be fetched; `undefined` while that is not known. Many servers ignore a request's limit,
   * so on a server nothing large is asked for.
   */
  checkSize(node: TreeNode): Measurement | undefined {
    const maxSeries = this.limitFor(node);
    if (!this.options.remote || maxSeries === undefined || !yieldsSeries(node)) return { fits: true };
    const read = this.seriesRead(node);
    if (read === undefined) return undefined;
    return read <= maxSeries ? { fits: true } : this.count(node);
  }

  /** `undefined` while it is being measured, and for a literal or a node with a type error. */
  measure(node: TreeNode): Measurement | undefined {
    const { expr } = node;
    if (expr.kind === 'number' || node.type === 'string' || !node.valid) return undefined;
    const size = this.checkSize(node);
    if (!size?.fits) return size;
    const maxSeries = this.limitFor(node);
    const subexpression = subexpressionOf(node, this.options.time);
    // `anchored` and `smoothed` reach for samples outside the window, which `last_over_time` would not see.
    const query =
      isSelector(expr) && expr.extension ? subexpression.query : oneSampleEach(node, subexpression);
    const answer = this.askFor(subexpression)(instantRequest(query, subexpression.time, maxSeries));
    if (!answer?.value) return answer && { failure: answer.failure };
    const measurement = measureResult(answer.value.result);
    if ((measurement.count ?? 0) > (maxSeries ?? Infinity)) return this.count(node);
    return { ...measurement, elapsed: answer.value.elapsed, stale: answer.stale };
  }

  facts(node: TreeNode): NodeFacts | undefined {
    const measurement = this.measure(node);
    if (!measurement) return undefined;
    const { time, steps } = subexpressionOf(node, this.options.time);
    const timed = steps === undefined ? measurement : { ...measurement, time, steps };
    if (measurement.failure) {
      return { ...timed, failsBelow: node.children.some((child) => this.measure(child)?.failure) };
    }
    return { ...timed, ...this.changes(node, measurement), sparkline: this.sparkline(node) };
  }

  /** A subexpression's query may stand elsewhere in the tree too, at another time. */
  private askFor({ within }: Subexpression): Ask {
    return (request) => this.ask(request, { priority: this.options.priority, asker: within });
  }

  private count(node: TreeNode): Measurement | undefined {
    const subexpression = subexpressionOf(node, this.options.time);
    const answer = this.askFor(subexpression)(
      sizeRequest(oneSampleEach(node, subexpression), subexpression.time),
    );
    return answer && { ...answer.value, failure: answer.failure, stale: answer.stale };
  }

  /** How many series the selectors under a node match, which its own count does not exceed. */
  private seriesRead(node: TreeNode): number | undefined {
    if (isSelector(node.expr)) return this.countOrInfinity(node);
    if (!this.reads.has(node)) {
      const below = node.children.map((child) => this.seriesRead(child));
      const known = below.every((read) => read !== undefined);
      const read = known ? below.reduce((sum, one) => sum + one, 0) : undefined;
      // A subquery also has the series of its earlier steps, at which its selectors were not counted.
      const mayHaveMore =
        node.expr.kind === 'subquery' && node.valid && (read ?? Infinity) <= maxFetchedSeries(true);
      const own = mayHaveMore ? this.countOrInfinity(node) : 0;
      this.reads.set(node, read === undefined || own === undefined ? undefined : Math.max(read, own));
    }
    return this.reads.get(node);
  }

  private countOrInfinity(node: TreeNode): number | undefined {
    const counted = this.count(node);
    return counted && (counted.count ?? Infinity);
  }

  private changes(node: TreeNode, { count, labels }: Measurement) {
    if (!count || !labels || node.type === 'matrix' || isSelector(node.expr)) return undefined;
    const inputs = labelSources(node).map((input) => this.measure(input)?.labels);
    return inputs.every((input) => input !== undefined)
      ? labelChanges(node, labels, inputs.flat())
      : undefined;
  }

  private sparkline(node: TreeNode): RangeResult | undefined {
    const { sparklineGrid, remote } = this.options;
    // A range over a huge selector is too much to ask of a server for a thumbnail.
    if (!sparklineGrid || (remote && (this.seriesRead(node) ?? Infinity) > maxFetchedSeries(remote)))
      return undefined;
    const subexpression = graphedSubexpressionOf(node, sparklineGrid);
    return this.askFor(subexpression)(rangeRequest(subexpression.query, subexpression.grid, SPARKLINE_SERIES))
      ?.value?.result;
  }
}
