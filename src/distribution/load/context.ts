import type { Labels } from '../../model/labels/labels';
import type { InstantResult, RangeResult, Reply } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time/time';

interface Options {
  readonly limit?: number;
}

interface Filter {
  readonly selectors?: readonly string[];
  readonly range: TimeRange;
}

/** The part of a `Source` that histograms are read through. */
interface Queryable {
  instant(
    query: string,
    time: number,
    options?: Options,
    signal?: AbortSignal,
  ): Promise<Reply<InstantResult>>;
  range(query: string, grid: StepGrid, options?: Options, signal?: AbortSignal): Promise<Reply<RangeResult>>;
  labelNames(filter: Filter, signal?: AbortSignal): Promise<Reply<readonly string[]>>;
  labelValues(name: string, filter: Filter, signal?: AbortSignal): Promise<Reply<readonly string[]>>;
}

export interface LoadContext {
  readonly source: Queryable;
  readonly signal?: AbortSignal;
  /** Whether it is a server that others may depend on. */
  readonly remote: boolean;
  /** For scrapes that the user holds, their first and last time. These are read sample by sample. */
  readonly scrapes?: TimeRange;
  readonly sampleInterval?: number;
}

export function vectorLabels(result: InstantResult): Labels[] {
  return result.type === 'vector' ? result.samples.map(({ labels }) => labels) : [];
}
