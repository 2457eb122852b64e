import type { LabelCardinality } from '../model/labels/cardinality';
import type { Labels } from '../model/labels/labels';
import type { Matcher } from '../model/labels/matchers';
import type { MetadataByFamily, SeriesExemplars } from '../model/metadata';
import type { InstantResult, NamedCount, RangeResult, Reply, SeriesStatistics } from '../model/results';
import type { StepGrid, TimeRange } from '../model/time/time';
import type { Connection } from './http/connection';

/** Names a source, so that the page can ask the worker for it. */
export type SourceSpec =
  | { readonly kind: 'demo' }
  | { readonly kind: 'files' }
  | { readonly kind: 'scrape' }
  | { readonly kind: 'server'; readonly connection: Connection };

export type SourceKind = SourceSpec['kind'];

export interface SourceInfo {
  /** Whether new samples keep coming, so that the default time is now rather than the last sample's. */
  readonly live: boolean;
  /** From the first sample to the last. Unknown for a server, and for a source with no samples. */
  readonly span: TimeRange | undefined;
  /** No series has two samples: there is no time axis, and `rate()` gives nothing. */
  readonly singleScrape: boolean;
  /** The usual time between a series' samples, when known. */
  readonly sampleInterval: number | undefined;
  /** How far back an instant selector looks. Unknown for a server that does not say, such as VictoriaMetrics. */
  readonly lookback: number | undefined;
  /** Whether each request goes over a network to a server that others may depend on. */
  readonly remote: boolean;
}

export interface QueryOptions {
  /** The most series to return. A longer result is cut, with a warning. */
  readonly limit?: number;
}

export interface SeriesFilter {
  /** PromQL selectors, any of which may match. None means every series. */
  readonly selectors?: readonly string[];
  readonly range: TimeRange;
  readonly limit?: number;
}

export interface Listing<Item> extends Reply<readonly Item[]> {
  /** Whether there were more items than the limit. */
  readonly truncated: boolean;
}

/** Series to count: on a server those active at `time`, and in local data all that match. */
export interface CountedSeries {
  readonly matchers: readonly Matcher[];
  readonly time: number;
}

/**
 * Anything that can be queried: files, the demo, a live scrape or a server. Every view is written against it.
 * A method rejects with a `SourceError`, or with the signal's reason once it is aborted.
 */
export interface Source {
  describe(signal?: AbortSignal): Promise<SourceInfo>;
  instant(
    query: string,
    time: number,
    options?: QueryOptions,
    signal?: AbortSignal,
  ): Promise<Reply<InstantResult>>;
  range(
    query: string,
    grid: StepGrid,
    options?: QueryOptions,
    signal?: AbortSignal,
  ): Promise<Reply<RangeResult>>;
  series(filter: SeriesFilter, signal?: AbortSignal): Promise<Listing<Labels>>;
  labelNames(filter: SeriesFilter, signal?: AbortSignal): Promise<Listing<string>>;
  labelValues(name: string, filter: SeriesFilter, signal?: AbortSignal): Promise<Listing<string>>;
  metadata(signal?: AbortSignal): Promise<MetadataByFamily>;
  /** The exemplars of every series that the query selects. */
  exemplars(query: string, range: TimeRange, signal?: AbortSignal): Promise<readonly SeriesExemplars[]>;
  statistics(limit: number, signal?: AbortSignal): Promise<SeriesStatistics>;
  /** The values of a label that have the most series, in any order. Series without it are under the empty name. */
  countValues(
    label: string,
    series: CountedSeries,
    limit: number,
    signal?: AbortSignal,
  ): Promise<readonly NamedCount[]>;
  labelCardinality(label: string, series: CountedSeries, signal?: AbortSignal): Promise<LabelCardinality>;
  /** The `data` of a server's `/api/v1/targets`, with active and dropped targets. */
  targets(signal?: AbortSignal): Promise<unknown>;
  /** A server's configuration, as YAML. */
  configuration(signal?: AbortSignal): Promise<string>;
}

type WithoutLast<List extends unknown[]> = List extends [...infer Rest, unknown] ? Rest : never;

type OrUndefined<List extends unknown[], Original extends unknown[]> = {
  [Index in keyof List]: Index extends keyof Original ? Original[Index] : never;
};

/** A method's arguments, but for the signal. */
export type ArgumentsOf<Method extends keyof Source> = OrUndefined<
  WithoutLast<Required<Parameters<Source[Method]>>>,
  Parameters<Source[Method]>
>;
