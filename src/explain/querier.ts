import { DEFAULT_LOOKBACK } from '../model/defaults';
import { namesIn } from '../model/labels/label-sets';
import type { Annotation, SampledSeries, VectorSample } from '../model/results';
import { stepTimes, type StepGrid, type TimeRange } from '../model/time/time';
import type { Expr, Selector, Subquery } from '../promql/ast';
import type { QueryClient } from '../sources/client/client';
import { maxFetchedSeries } from '../sources/client/limits';
import type { Listing, SourceInfo } from '../sources/source';
import { MAX_EXTRA_SUBSETS, MAX_NAMES, MAX_REQUESTS } from './limits';
import { labelled, seriesQuery, someOf } from './queries';
import { windowOf } from './syntax';
import { limitFor } from './tree/requests';

export interface Subset {
  /** All of the series, unless `total` is larger. */
  readonly samples: readonly VectorSample[];
  readonly total: number;
  readonly annotations: readonly Annotation[];
}

function namesOf(samples: readonly VectorSample[]): string[] {
  return namesIn(samples.map(({ labels }) => labels));
}

/** Asks a source small questions about one moment. It counts series before it fetches them. */
export class Querier {
  readonly info: SourceInfo;
  readonly time: number;
  private readonly client: QueryClient;

  private constructor(client: QueryClient, time: number) {
    this.client = client;
    this.info = client.info;
    this.time = time;
  }

  static start(client: QueryClient, time: number): Querier {
    return new Querier(client.withBudget(MAX_REQUESTS[client.info.remote ? 'remote' : 'local']), time);
  }

  /** The most series that it fetches at once. */
  get maxSeries(): number {
    return maxFetchedSeries(this.info.remote);
  }

  /** How far back an instant selector looks. Prometheus's default is assumed where the source does not say. */
  get lookback(): number {
    return this.info.lookback ?? DEFAULT_LOOKBACK;
  }

  /** The stretch of time that a node reads at this moment. */
  windowOf(node: Selector | Subquery): TimeRange {
    return windowOf(node, this.time, this.lookback);
  }

  /** A querier of another moment, which draws on the same budget of requests. */
  at(time: number): Querier {
    return new Querier(this.client, time);
  }

  async count(query: string): Promise<number> {
    return (await this.client.checkSize(query, this.time)).count;
  }

  async subset(query: string, maxSeries = this.maxSeries): Promise<Subset> {
    const { count: total, fits } = await this.client.checkSize(query, this.time, { series: maxSeries });
    if (total === 0) return { samples: [], total, annotations: [] };
    // Many servers ignore a request's limit, so the query itself has to set one.
    const cut = !fits && this.info.remote;
    return { ...(await this.vector(cut ? someOf(query, maxSeries) : query, maxSeries)), total };
  }

  /** A subset that also has series with the rarer labels, so that it can tell which labels there are. */
  async variedSubset(query: string): Promise<Subset> {
    const first = await this.subset(query);
    let { samples } = first;
    for (let i = 0, last = first; i < MAX_EXTRA_SUBSETS && last.samples.length < last.total; i++) {
      last = await this.subset(labelled(query, { keyword: 'ignoring', labels: namesOf(samples) }));
      samples = [...samples, ...last.samples];
    }
    return { ...first, samples };
  }

  /** Only for a query that is known to give few series. A scalar is one series with no labels. */
  async vector(query: string, maxSeries = this.maxSeries): Promise<Subset> {
    const { result, annotations } = await this.client.instant(query, this.time, limitFor(maxSeries));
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
    const { result } = await this.client.instant(query, this.time, limitFor(this.maxSeries));
    return result.type === 'matrix' ? result.series : [];
  }

  /** The points of a query that gives one series. */
  async overTime(query: string, grid: StepGrid): Promise<{ time: number; value: number }[]> {
    const { result } = await this.client.range(query, grid);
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
    return this.client.labelValues(name, { selectors, range, limit: MAX_NAMES });
  }
}
