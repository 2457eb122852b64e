import { Engine } from '../engine/engine';
import type { EngineOptions } from '../engine/options';
import { DEFAULT_LOOKBACK } from '../model/defaults';
import { compareLabels, getLabel, type Labels } from '../model/labels/labels';
import type { Matcher } from '../model/labels/matchers';
import type { MetadataByFamily, SeriesExemplars } from '../model/metadata';
import { pacedMap, pacedSort, Pacer } from '../model/pacer';
import { QueryError } from '../model/query-error';
import type { InstantResult, RangeResult, Reply } from '../model/results';
import { compareStrings } from '../model/text/strings';
import type { StepGrid, TimeRange } from '../model/time/time';
import { pacedParse, parseSelector } from '../promql/parse';
import { isSelector, nodesOf } from '../promql/walk';
import type { Series } from '../store/series';
import { cardinalities, usualInterval } from '../store/statistics';
import type { Store } from '../store/store';
import type {
  CountedSeries,
  Listing,
  QueryOptions,
  SeriesFilter,
  SeriesStatistics,
  Source,
  SourceInfo,
} from './source';
import { SourceError, toFailure } from './source-error';

export interface LocalOptions {
  /** Whether samples keep arriving. */
  readonly live?: boolean;
  readonly engine?: Partial<EngineOptions>;
}

async function withSourceErrors<Value>(
  signal: AbortSignal | undefined,
  run: (pacer: Pacer) => Promise<Value>,
) {
  signal?.throwIfAborted();
  try {
    return await run(new Pacer(signal));
  } catch (error) {
    throw error instanceof QueryError ? new SourceError(toFailure(error)) : error;
  }
}

// Only the Metrics page needs it.
const loadCardinality = () => import('../model/labels/cardinality');

function toListing<Item>(items: readonly Item[], limit: number | undefined): Listing<Item> {
  const most = limit || Infinity;
  return { result: items.slice(0, most), annotations: [], truncated: items.length > most };
}

function onlyOnServers(what: string): Promise<never> {
  const remedy = 'Connect to a Prometheus server to see them.';
  return Promise.reject(
    new SourceError({ kind: 'unsupported', message: `Local data has no ${what}.`, remedy }),
  );
}

/** A store, queried by our own engine: files, the demo or a live scrape. */
export class LocalSource implements Source {
  private readonly store: Store;
  private readonly engine: Engine;
  private readonly live: boolean;
  private readonly lookback: number;

  constructor(store: Store, { live = false, engine }: LocalOptions = {}) {
    this.store = store;
    this.engine = new Engine(store, engine);
    this.live = live;
    this.lookback = engine?.lookback ?? DEFAULT_LOOKBACK;
  }

  async describe(): Promise<SourceInfo> {
    const { span, sampleCount, seriesCount } = this.store;
    const singleScrape = sampleCount > 0 && sampleCount === seriesCount;
    const sampleInterval = usualInterval(this.store);
    return { live: this.live, span, singleScrape, sampleInterval, lookback: this.lookback, remote: false };
  }

  instant(
    query: string,
    time: number,
    options?: QueryOptions,
    signal?: AbortSignal,
  ): Promise<Reply<InstantResult>> {
    return withSourceErrors(signal, async (pacer) =>
      this.engine.instant(await pacedParse(query, pacer), time, { ...options, signal }),
    );
  }

  range(
    query: string,
    grid: StepGrid,
    options?: QueryOptions,
    signal?: AbortSignal,
  ): Promise<Reply<RangeResult>> {
    return withSourceErrors(signal, async (pacer) =>
      this.engine.range(await pacedParse(query, pacer), grid, { ...options, signal }),
    );
  }

  series(filter: SeriesFilter, signal?: AbortSignal): Promise<Listing<Labels>> {
    return withSourceErrors(signal, async (pacer) => {
      const labels = (await this.filtered(filter, pacer)).map((series) => series.labels);
      return toListing(await pacedSort(labels, pacer, compareLabels), filter.limit);
    });
  }

  labelNames(filter: SeriesFilter, signal?: AbortSignal): Promise<Listing<string>> {
    return this.listTexts(filter, signal, (labels, names) => {
      for (let i = 0; i < labels.length; i += 2) names.add(labels[i]);
    });
  }

  labelValues(name: string, filter: SeriesFilter, signal?: AbortSignal): Promise<Listing<string>> {
    return this.listTexts(filter, signal, (labels, values) => values.add(getLabel(labels, name)));
  }

  async metadata(): Promise<MetadataByFamily> {
    return new Map(this.store.families);
  }

  exemplars(
    query: string,
    { start, end }: TimeRange,
    signal?: AbortSignal,
  ): Promise<readonly SeriesExemplars[]> {
    return withSourceErrors(signal, async (pacer) => {
      const selectors = nodesOf(await pacedParse(query, pacer)).flatMap((node) =>
        isSelector(node) ? [node.matchers] : [],
      );
      const found = await pacedMap(
        await this.matchingAny(selectors, pacer),
        pacer,
        ({ labels, exemplars }) => ({
          labels,
          exemplars: exemplars.filter(({ time }) => time >= start && time <= end),
        }),
      );
      const some = found.filter(({ exemplars }) => exemplars.length > 0);
      return pacedSort(some, pacer, (a, b) => compareLabels(a.labels, b.labels));
    });
  }

  statistics(limit: number, signal?: AbortSignal): Promise<SeriesStatistics> {
    return withSourceErrors(signal, (pacer) => cardinalities(this.store, limit, pacer));
  }

  countValues(label: string, { matchers }: CountedSeries, limit: number, signal?: AbortSignal) {
    return withSourceErrors(signal, async (pacer) => {
      const { countValuesIn } = await loadCardinality();
      const counts = await countValuesIn(await this.labelsOf(matchers, pacer), label, pacer);
      return (await pacedSort(counts, pacer, (a, b) => b.count - a.count)).slice(0, limit);
    });
  }

  labelCardinality(label: string, { matchers }: CountedSeries, signal?: AbortSignal) {
    return withSourceErrors(signal, async (pacer) =>
      (await loadCardinality()).labelCardinalityIn(await this.labelsOf(matchers, pacer), label, pacer),
    );
  }

  targets(): Promise<unknown> {
    return onlyOnServers('scrape targets');
  }

  configuration(): Promise<string> {
    return onlyOnServers('scrape configurations');
  }

  private async labelsOf(matchers: readonly Matcher[], pacer: Pacer): Promise<Labels[]> {
    const matching = await this.store.index.select(matchers, pacer);
    return matching.filter(({ sampleCount }) => sampleCount > 0).map(({ labels }) => labels);
  }

  private async matchingAny(selectors: readonly (readonly Matcher[])[], pacer: Pacer): Promise<Series[]> {
    if (selectors.length === 1) return this.store.index.select(selectors[0], pacer);
    const matching = new Set<Series>();
    for (const matchers of selectors) {
      await pacedMap(await this.store.index.select(matchers, pacer), pacer, (series) => matching.add(series));
    }
    return [...matching];
  }

  private async filtered({ selectors = [], range }: SeriesFilter, pacer: Pacer): Promise<Series[]> {
    const matching = await this.matchingAny(
      selectors.length > 0 ? selectors.map(parseSelector) : [[]],
      pacer,
    );
    const inRange = await pacedMap(matching, pacer, (series) => series.hasSampleIn(range.start, range.end));
    return matching.filter((_, i) => inRange[i]);
  }

  private listTexts(
    filter: SeriesFilter,
    signal: AbortSignal | undefined,
    gather: (labels: Labels, texts: Set<string>) => void,
  ): Promise<Listing<string>> {
    return withSourceErrors(signal, async (pacer) => {
      const texts = new Set<string>();
      await pacedMap(await this.filtered(filter, pacer), pacer, ({ labels }) => gather(labels, texts));
      texts.delete('');
      return toListing(await pacedSort([...texts], pacer, compareStrings), filter.limit);
    });
  }
}
