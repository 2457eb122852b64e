import type { EngineOptions } from '../engine/context';
import { Engine } from '../engine/engine';
import { DEFAULT_LOOKBACK } from '../model/defaults';
import { compareLabels, getLabel, labelsKey, type Labels } from '../model/labels/labels';
import type { Matcher } from '../model/labels/matchers';
import type { MetadataByFamily } from '../model/metadata';
import { pacedMap, pacedSort, Pacer } from '../model/pacer';
import { QueryError } from '../model/query-error';
import type { Annotation } from '../model/results';
import { compareStrings } from '../model/text/strings';
import type { StepGrid, TimeRange } from '../model/time/time';
import { pacedParse, parseSelector } from '../promql/parse';
import { selectorsIn } from '../promql/walk';
import { ALL_TIME, type ReadOptions, type Storage } from '../store/storage';
import { Store } from '../store/store';
import type { CountedSeries, Listing, QueryOptions, SeriesFilter, Source, SourceInfo } from './source';
import { SourceError, toFailure } from './source-error';

export interface LocalOptions {
  /** Whether samples keep arriving. */
  readonly live?: boolean;
  readonly engine?: Partial<EngineOptions>;
}

async function withSourceErrors<Value>(
  signal: AbortSignal | undefined,
  run: (options: ReadOptions) => Promise<Value>,
) {
  signal?.throwIfAborted();
  try {
    return await run({ pacer: new Pacer(signal), signal });
  } catch (error) {
    throw error instanceof QueryError ? new SourceError(toFailure(error)) : error;
  }
}

// Only the Metrics page needs it.
const loadCardinality = () => import('../model/labels/cardinality');

/** What each selector finds, with each label set once. */
async function findAny<Found>(
  selectors: readonly (readonly Matcher[])[],
  pacer: Pacer,
  find: (matchers: readonly Matcher[]) => Promise<readonly Found[]>,
  labelsOf: (found: Found) => Labels,
): Promise<readonly Found[]> {
  if (selectors.length === 1) return find(selectors[0]);
  const all = new Map<string, Found>();
  for (const matchers of selectors) {
    await pacedMap(await find(matchers), pacer, (found) => all.set(labelsKey(labelsOf(found)), found));
  }
  return [...all.values()];
}

function onlyOnServers(what: string): Promise<never> {
  const remedy = 'Connect to a Prometheus server to see them.';
  return Promise.reject(
    new SourceError({ kind: 'unsupported', message: `Local data has no ${what}.`, remedy }),
  );
}

/** A storage, queried by our own engine: files, the demo or a live scrape. */
export class LocalSource implements Source {
  private readonly storage: Storage;
  private readonly engine: Engine;
  private readonly live: boolean;
  private readonly lookback: number;

  constructor(storage: Storage, { live = false, engine }: LocalOptions = {}) {
    this.storage = storage;
    this.engine = new Engine(storage, engine);
    this.live = live;
    this.lookback = engine?.lookback ?? DEFAULT_LOOKBACK;
  }

  async describe(signal?: AbortSignal): Promise<SourceInfo> {
    const { span } = this.storage;
    const sampleInterval = await withSourceErrors(signal, (options) => this.storage.sampleInterval(options));
    const singleScrape = span !== undefined && sampleInterval === undefined;
    return { live: this.live, span, singleScrape, sampleInterval, lookback: this.lookback, remote: false };
  }

  instant(query: string, time: number, options?: QueryOptions, signal?: AbortSignal) {
    return withSourceErrors(signal, async ({ pacer }) =>
      this.engine.instant(await pacedParse(query, pacer), time, { ...options, signal }),
    );
  }

  range(query: string, grid: StepGrid, options?: QueryOptions, signal?: AbortSignal) {
    return withSourceErrors(signal, async ({ pacer }) =>
      this.engine.range(await pacedParse(query, pacer), grid, { ...options, signal }),
    );
  }

  series(filter: SeriesFilter, signal?: AbortSignal) {
    return this.list(filter, signal, (series, pacer) => pacedSort(series, pacer, compareLabels));
  }

  labelNames(filter: SeriesFilter, signal?: AbortSignal) {
    return this.listTexts(filter, signal, (labels, names) => {
      for (let i = 0; i < labels.length; i += 2) names.add(labels[i]);
    });
  }

  labelValues(name: string, filter: SeriesFilter, signal?: AbortSignal) {
    return this.listTexts(filter, signal, (labels, values) => values.add(getLabel(labels, name)));
  }

  async metadata(): Promise<MetadataByFamily> {
    return new Map(this.storage.families);
  }

  exemplars(query: string, range: TimeRange, signal?: AbortSignal) {
    return withSourceErrors(signal, async (options) => {
      const { pacer } = options;
      const selectors = selectorsIn(await pacedParse(query, pacer)).map(({ matchers }) => matchers);
      const find = async (matchers: readonly Matcher[]) =>
        (await this.storage.exemplars?.(matchers, range, options)) ?? [];
      const found = await findAny(selectors, pacer, find, ({ labels }) => labels);
      return pacedSort(found, pacer, (a, b) => compareLabels(a.labels, b.labels));
    });
  }

  statistics(limit: number, signal?: AbortSignal) {
    return withSourceErrors(signal, async (options) => {
      if (this.storage.statistics) return this.storage.statistics(limit, options);
      const index = new Store();
      const series = await this.labelsOf([], ALL_TIME, options);
      await pacedMap(series, options.pacer, (labels) => index.float(index.series(labels), 0, 0));
      return index.statistics(limit, options);
    });
  }

  countValues(label: string, { matchers }: CountedSeries, limit: number, signal?: AbortSignal) {
    return withSourceErrors(signal, async (options) => {
      const { countValuesIn } = await loadCardinality();
      const series = await this.labelsOf(matchers, ALL_TIME, options);
      const counts = await countValuesIn(series, label, options.pacer);
      return (await pacedSort(counts, options.pacer, (a, b) => b.count - a.count)).slice(0, limit);
    });
  }

  labelCardinality(label: string, { matchers }: CountedSeries, signal?: AbortSignal) {
    return withSourceErrors(signal, async (options) => {
      const { labelCardinalityIn } = await loadCardinality();
      return labelCardinalityIn(await this.labelsOf(matchers, ALL_TIME, options), label, options.pacer);
    });
  }

  targets(): Promise<unknown> {
    return onlyOnServers('scrape targets');
  }

  configuration(): Promise<string> {
    return onlyOnServers('scrape configurations');
  }

  private async labelsOf(matchers: readonly Matcher[], range: TimeRange, options: ReadOptions) {
    const { series } = await this.storage.select(matchers, range, { ...options, labelsOnly: true });
    return series.map(({ labels }) => labels);
  }

  private list<Item>(
    { selectors = [], range, limit }: SeriesFilter,
    signal: AbortSignal | undefined,
    itemsOf: (series: readonly Labels[], pacer: Pacer) => Promise<Item[]>,
  ): Promise<Listing<Item>> {
    return withSourceErrors(signal, async ({ pacer }) => {
      const warnings = new Set<string>();
      const warn = (message: string) => warnings.add(message);
      const find = (matchers: readonly Matcher[]) => this.labelsOf(matchers, range, { pacer, signal, warn });
      const parsed = selectors.length > 0 ? selectors.map(parseSelector) : [[]];
      const items = await itemsOf(await findAny(parsed, pacer, find, (labels) => labels), pacer);
      const annotations = [...warnings].map((message): Annotation => ({ level: 'warning', message }));
      const maxItems = limit || Infinity;
      return { result: items.slice(0, maxItems), annotations, truncated: items.length > maxItems };
    });
  }

  private listTexts(
    filter: SeriesFilter,
    signal: AbortSignal | undefined,
    gather: (labels: Labels, texts: Set<string>) => void,
  ): Promise<Listing<string>> {
    return this.list(filter, signal, async (series, pacer) => {
      const texts = new Set<string>();
      await pacedMap(series, pacer, (labels) => gather(labels, texts));
      texts.delete('');
      return pacedSort([...texts], pacer, compareStrings);
    });
  }
}
