import { DEFAULT_LOOKBACK } from '../model/defaults';
import { namesIn } from '../model/labels/label-sets';
import type { Annotation, SampledSeries, VectorSample } from '../model/results';
import { stepTimes, type StepGrid, type TimeRange } from '../model/time/time';
import type { Expr, Selector, Subquery } from '../promql/ast';
import type { Listing, SourceInfo } from '../sources/source';
import type { SourceFailure } from '../sources/source-error';
import { MAX_EXTRA_SAMPLES, MAX_NAMES, MAX_REQUESTS } from './limits';
import { labelled, seriesQuery, someOf } from './queries';
import { windowOf } from './syntax';
import { maxListed } from './tree/measure';
import { countRequest, instantRequest, rangeRequest, type Request } from './tree/requests';

export type Send = <Value>(request: Request<Value>) => Promise<Value>;

export interface Subset {
  /** All of the series, unless `total` is larger. */
  readonly samples: readonly VectorSample[];
  readonly total: number;
  readonly annotations: readonly Annotation[];
}

export class OutOfRequests extends Error {}

export function failureOf(error: unknown): SourceFailure | undefined {
  return error instanceof Error && 'kind' in error ? (error as SourceFailure) : undefined;
}

function namesOf(samples: readonly VectorSample[]): string[] {
  return namesIn(samples.map(({ labels }) => labels));
}

/** Sends each different request once, and only so many of them. */
function rationed(send: Send, maxSeries: number): Send {
  const sent = new Map<string, Promise<unknown>>();
  return async <Value>(request: Request<Value>) => {
    const key = `${request.moment} ${request.subject}`;
    if (!sent.has(key)) {
      if (sent.size >= maxSeries) throw new OutOfRequests(`Stopped after ${maxSeries} requests.`);
      sent.set(key, send(request));
    }
    return sent.get(key) as Promise<Value>;
  };
}

/** Asks a source small questions about one moment. It counts series before it fetches them. */
export class Querier {
  readonly info: SourceInfo;
  readonly time: number;
  private readonly send: Send;

  private constructor(send: Send, info: SourceInfo, time: number) {
    this.send = send;
    this.info = info;
    this.time = time;
  }

  static start(send: Send, info: SourceInfo, time: number): Querier {
    return new Querier(rationed(send, MAX_REQUESTS[info.remote ? 'remote' : 'local']), info, time);
  }

  /** The most series that it fetches at once. */
  get maxSeries(): number {
    return maxListed(this.info.remote);
  }

  /** How far back an instant selector looks. Prometheus's default is assumed where the source does not say. */
  get lookback(): number {
    return this.info.lookback ?? DEFAULT_LOOKBACK;
  }

  /** The stretch of time that a node reads at this moment. */
  windowOf(node: Selector | Subquery): TimeRange {
    return windowOf(node, this.time, this.lookback);
  }

  /** A querier of another moment, which draws on the same allowance of requests. */
  at(time: number): Querier {
    return new Querier(this.send, this.info, time);
  }

  count(query: string): Promise<number> {
    return this.send(countRequest(query, this.time));
  }

  async subset(query: string, maxSeries = this.maxSeries): Promise<Subset> {
    const total = await this.count(query);
    if (total === 0) return { samples: [], total, annotations: [] };
    // Many servers ignore a request's limit, so the query itself has to set one.
    const cut = total > maxSeries && this.info.remote;
    return { ...(await this.vector(cut ? someOf(query, maxSeries) : query, maxSeries)), total };
  }

  /** A sample that also has series with the rarer labels, so that it can tell which labels there are. */
  async variedSubset(query: string): Promise<Subset> {
    const first = await this.subset(query);
    let { samples } = first;
    for (let i = 0, last = first; i < MAX_EXTRA_SAMPLES && last.samples.length < last.total; i++) {
      last = await this.subset(labelled(query, { keyword: 'ignoring', labels: namesOf(samples) }));
      samples = [...samples, ...last.samples];
    }
    return { ...first, samples };
  }

  /** Only for a query that is known to give few series. A scalar is one series with no labels. */
  async vector(query: string, maxSeries = this.maxSeries): Promise<Subset> {
    const { result, annotations } = await this.send(instantRequest(query, this.time, maxSeries));
    const all = result.type === 'vector' ? result.samples : [];
    const samples =
      result.type === 'scalar' ? [{ labels: [], value: result.value }] : all.slice(0, maxSeries);
    return { samples, total: samples.length, annotations };
  }

  /** The value of a scalar, or of a query that gives one series. */
  async value(query: string): Promise<number | undefined> {
    return (await this.vector(query)).samples.at(0)?.value;
  }

  /** Only for a range vector that is known to be small. */
  async matrix(query: string): Promise<readonly SampledSeries[]> {
    const { result } = await this.send(instantRequest(query, this.time, this.maxSeries));
    return result.type === 'matrix' ? result.series : [];
  }

  /** The points of a query that gives one series. */
  async overTime(query: string, grid: StepGrid): Promise<{ time: number; value: number }[]> {
    const { result } = await this.send(rangeRequest(query, grid));
    const series = result.series.at(0);
    // A caching front end may have moved the steps.
    const points = Array.from(stepTimes(result.grid), (time, i) => ({
      time,
      value: series?.values[i] ?? NaN,
    }));
    return points.filter((_, i) => series?.present[i]);
  }

  /** The names of the labels that come out of a node. */
  async labelNames(node: Expr): Promise<string[]> {
    return namesOf((await this.variedSubset(seriesQuery(node))).samples);
  }

  labelValues(name: string, selector: string | undefined, range: TimeRange): Promise<Listing<string>> {
    const selectors = selector === undefined ? [] : [selector];
    return this.send({
      subject: `values ${JSON.stringify([name, selectors])}`,
      moment: `${range.start} ${range.end}`,
      send: (source, signal) => source.labelValues(name, { selectors, range, limit: MAX_NAMES }, signal),
    });
  }
}
