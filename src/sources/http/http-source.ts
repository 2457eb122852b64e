import { decodeExemplars, decodeMetadata, decodeSeries, decodeStrings } from '../../model/api/decode-lists';
import { MalformedReply, readList, readNumber, readRecord, readString } from '../../model/api/fields';
import { isRecord } from '../../model/collections';
import { compareLabels, getLabel, isLegacyLabelName, METRIC_NAME } from '../../model/labels/labels';
import type {
  Annotation,
  InstantResult,
  NamedCount,
  RangeResult,
  Reply,
  SeriesStatistics,
} from '../../model/results';
import { compareStrings } from '../../model/text/strings';
import { formatDuration, MINUTE, SECOND } from '../../model/time/duration';
import { formatTime, type StepGrid, type TimeRange } from '../../model/time/time';
import { printLabel, printSelector } from '../../promql/print';
import type { CountedSeries, QueryOptions, SeriesFilter, Source, SourceInfo } from '../source';
import { SourceError } from '../source-error';
import { ApiClient, fetchLookback, limitParam, toListing, type ApiReply, type Endpoint } from './api-client';
import { addressOf, type Connection, type Pair } from './connection';
import { MAX_STATISTICS } from './limits';
import { Queries, withPromqlType } from './queries';

function readCounts(json: unknown, limit: number): NamedCount[] {
  const counts = readList(json, 'counts').map((item) => {
    const { name, value } = readRecord(item, 'a name and a value');
    return { name: readString(name, 'a name'), count: readNumber(value) };
  });
  return counts.sort((a, b) => b.count - a.count).slice(0, limit);
}

/** The `data` of `/status/tsdb`, as Prometheus or VictoriaMetrics writes it. */
function decodeStatistics(data: unknown, limit: number): SeriesStatistics {
  const status = readRecord(data, 'storage statistics');
  return {
    seriesCount: readNumber(isRecord(status.headStats) ? status.headStats.numSeries : status.totalSeries),
    seriesByMetric: readCounts(status.seriesCountByMetricName, limit),
    valuesByLabel: readCounts(status.labelValueCountByLabelName, limit),
  };
}

/** A label name as the API takes it in a path: `http.status_code` is `U__http_2e_status__code`. */
export function escapeLabelName(name: string): string {
  if (isLegacyLabelName(name) && !name.startsWith('U__')) return name;
  const escape = (character: string) =>
    character === '_' ? '__' : `_${character.codePointAt(0)?.toString(16)}_`;
  return `U__${name.replace(/^\d|[^a-zA-Z\d:]/gu, escape)}`;
}

const SERIES: Endpoint = { path: 'series', form: true, gives: 'lists of series' };
const LABELS: Endpoint = { path: 'labels', form: true, gives: 'label names' };
const METADATA: Endpoint = { path: 'metadata', gives: 'metric types or help texts' };
const EXEMPLARS: Endpoint = { path: 'query_exemplars', form: true, gives: 'exemplars' };
const STATISTICS: Endpoint = { path: 'status/tsdb', gives: 'storage statistics' };
const TARGETS: Endpoint = { path: 'targets', gives: 'list of targets' };
const CONFIGURATION: Endpoint = { path: 'status/config', gives: 'configuration' };

const EVERY_SERIES = '{__name__=~".+"}';

/** Always sent: without them, Prometheus reads all time and VictoriaMetrics the present day. */
function rangeParams({ start, end }: TimeRange): Pair[] {
  return [
    ['start', formatTime(start)],
    ['end', formatTime(end)],
  ];
}

function filterParams({ selectors = [], range, limit }: SeriesFilter): Pair[] {
  return [
    ...selectors.map((selector): Pair => ['match[]', selector]),
    ...rangeParams(range),
    ...limitParam(limit),
  ];
}

/** A Prometheus-compatible server. */
export class HttpSource implements Source {
  private readonly client: ApiClient;
  private readonly queries: Queries;
  private clockAhead = 0;

  constructor(connection: Connection) {
    this.client = new ApiClient(connection);
    this.queries = new Queries(this.client);
  }

  async describe(signal?: AbortSignal): Promise<SourceInfo> {
    this.clockAhead = await this.client.check(signal);
    const lookback = await fetchLookback(this.client.connection, signal);
    return {
      live: true,
      span: undefined,
      singleScrape: false,
      sampleInterval: undefined,
      lookback,
      remote: true,
    };
  }

  async instant(query: string, time: number, options?: QueryOptions, signal?: AbortSignal) {
    const reply = await this.decoding(() => this.queries.instant(query, time, options?.limit, signal));
    return this.withClockWarning({ ...reply, result: withPromqlType(reply.result, query) });
  }

  async range(query: string, grid: StepGrid, options?: QueryOptions, signal?: AbortSignal) {
    return this.withClockWarning(
      await this.decoding(() => this.queries.range(query, grid, options?.limit, signal)),
    );
  }

  series(filter: SeriesFilter, signal?: AbortSignal) {
    const params = filterParams(filter.selectors?.length ? filter : { ...filter, selectors: [EVERY_SERIES] });
    return this.read(SERIES, params, signal, ({ data, annotations }) =>
      toListing(decodeSeries(data).sort(compareLabels), annotations, filter.limit),
    );
  }

  labelNames(filter: SeriesFilter, signal?: AbortSignal) {
    return this.strings(LABELS, filter, signal);
  }

  labelValues(name: string, filter: SeriesFilter, signal?: AbortSignal) {
    return this.strings(
      { path: `label/${escapeLabelName(name)}/values`, gives: 'label values' },
      filter,
      signal,
    );
  }

  metadata(signal?: AbortSignal) {
    return this.read(METADATA, [], signal, ({ data }) => decodeMetadata(data));
  }

  exemplars(query: string, range: TimeRange, signal?: AbortSignal) {
    return this.read(EXEMPLARS, [['query', query], ...rangeParams(range)], signal, ({ data }) =>
      decodeExemplars(data),
    );
  }

  statistics(limit: number, signal?: AbortSignal) {
    // `topN` is VictoriaMetrics's name for it.
    const params = ['limit', 'topN'].map((name): Pair => [name, String(Math.min(limit, MAX_STATISTICS))]);
    return this.read(STATISTICS, params, signal, ({ data }) => decodeStatistics(data, limit));
  }

  // The server counts, here and below, so that no series is downloaded.
  async countValues(label: string, { matchers, time }: CountedSeries, limit: number, signal?: AbortSignal) {
    const query = `topk(${limit}, count by (${printLabel(label)}) (${printSelector(matchers)}))`;
    const samples = await this.samples(query, time, signal);
    return samples.map(({ labels, value }) => ({ name: getLabel(labels, label), count: value }));
  }

  async labelCardinality(label: string, { matchers, time }: CountedSeries, signal?: AbortSignal) {
    const count = async (query: string) =>
      (await this.samples(`count(${query})`, time, signal)).at(0)?.value ?? 0;
    const all = printSelector(matchers);
    const hasOneName = matchers.some(({ name, op }) => name === METRIC_NAME && op === '=');
    // `without` also drops the metric's name, which would merge `_sum` with `_count`.
    const named = hasOneName ? all : `label_replace(${all}, "__series_name__", "$1", "__name__", "(?s)(.+)")`;
    const labelled = printSelector([...matchers, { name: label, op: '!=', value: '' }]);
    return {
      values: await count(`count by (${printLabel(label)}) (${labelled})`),
      seriesWithout: await count(`count without (${printLabel(label)}) (${named})`),
    };
  }

  targets(signal?: AbortSignal) {
    return this.read(TARGETS, [], signal, ({ data }) => data);
  }

  configuration(signal?: AbortSignal) {
    return this.read(CONFIGURATION, [], signal, ({ data }) => {
      const yaml = readString(readRecord(data, 'a configuration').yaml ?? '', 'YAML text');
      if (yaml.trim() !== '') return yaml;
      const message = 'This server gives no configuration: its /api/v1/status/config is empty.';
      throw new SourceError({ kind: 'unsupported', message, remedy: 'Everything else still works.' });
    });
  }

  private async samples(query: string, time: number, signal: AbortSignal | undefined) {
    const { result } = await this.instant(query, time, {}, signal);
    return result.type === 'vector' ? result.samples : [];
  }

  private strings(endpoint: Endpoint, filter: SeriesFilter, signal: AbortSignal | undefined) {
    return this.read(endpoint, filterParams(filter), signal, ({ data, annotations }) =>
      toListing(decodeStrings(data).sort(compareStrings), annotations, filter.limit),
    );
  }

  private read<Value>(
    endpoint: Endpoint,
    params: readonly Pair[],
    signal: AbortSignal | undefined,
    decode: (reply: ApiReply) => Value,
  ): Promise<Value> {
    return this.decoding(async () => decode(await this.client.request(endpoint, params, signal)));
  }

  private async decoding<Value>(read: () => Promise<Value>): Promise<Value> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof MalformedReply)) throw error;
      throw new SourceError({
        kind: 'unsupported',
        message: `The reply from ${addressOf(this.client.connection)} does not follow Prometheus’s API: ${error.message}.`,
        remedy: 'Check that the address is that of a Prometheus-compatible server.',
      });
    }
  }

  /** "Now" is this computer's, so a wrong clock on either side shows old data, or none. */
  private withClockWarning<Result extends InstantResult | RangeResult>(reply: Reply<Result>): Reply<Result> {
    if (Math.abs(this.clockAhead) < 2 * MINUTE) return reply;
    const gap = formatDuration(Math.round(Math.abs(this.clockAhead) / SECOND) * SECOND);
    const warning: Annotation = {
      level: 'warning',
      message: `The server’s clock is ${gap} ${this.clockAhead > 0 ? 'ahead of' : 'behind'} this computer’s, so “now” is not its present.`,
    };
    return { ...reply, annotations: [...reply.annotations, warning] };
  }
}
