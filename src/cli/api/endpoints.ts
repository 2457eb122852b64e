import { encodeQueryReply } from '../../model/api/encode';
import { labelsToObject } from '../../model/labels/labels';
import type { NamedCount } from '../../model/results';
import { formatFloat } from '../../model/text/numbers';
import { SECOND } from '../../model/time/duration';
import { formatQuery } from '../../promql/format';
import type { Listing, Source } from '../../sources/source';
import { defaultTime } from '../query-times';
import { invalidParameter } from './failure';
import { readFilter, readGrid, readLabelName, readLimit, readRange, readTime } from './parameters';

interface ApiRequest {
  readonly source: Source;
  readonly params: URLSearchParams;
  readonly signal: AbortSignal;
}

/** Gives the reply's JSON in pieces. */
type Endpoint = (request: ApiRequest) => Promise<Iterable<string>>;

/** The release whose PromQL we implement. Grafana chooses what to ask by it. */
const PROMETHEUS_VERSION = '3.14.0';

function success(data: unknown, warnings?: readonly string[]): string[] {
  return [JSON.stringify({ status: 'success', data, warnings })];
}

function listed<Item>(
  { result, truncated }: Listing<Item>,
  encode = (item: Item): unknown => item,
): string[] {
  return success(result.map(encode), truncated ? ['results truncated due to limit'] : undefined);
}

function queryOf(params: URLSearchParams): string {
  return params.get('query') ?? '';
}

const instantQuery: Endpoint = async ({ source, params, signal }) => {
  const time = readTime(params, 'time', defaultTime(await source.describe()));
  const query = queryOf(params);
  return encodeQueryReply(await source.instant(query, time, { limit: readLimit(params) }, signal), query);
};

const rangeQuery: Endpoint = async ({ source, params, signal }) => {
  const query = queryOf(params);
  const reply = await source.range(query, readGrid(params), { limit: readLimit(params) }, signal);
  return encodeQueryReply(reply, query);
};

const series: Endpoint = async ({ source, params, signal }) => {
  if (!params.has('match[]')) throw invalidParameter('match[]', 'at least one selector is needed');
  return listed(await source.series(readFilter(params), signal), labelsToObject);
};

const metadata: Endpoint = async ({ source, params, signal }) => {
  const wanted = params.get('metric');
  const families = [...(await source.metadata(signal))].filter(([name]) => !wanted || name === wanted);
  // Here, unlike elsewhere, a negative limit means none and zero means zero.
  const limit = Number(params.get('limit') || -1);
  if (!Number.isInteger(limit)) throw invalidParameter('limit', 'it must be a whole number');
  const shown = limit < 0 ? families : families.slice(0, limit);
  return success(Object.fromEntries(shown.map(([name, family]) => [name, [family]])));
};

const exemplars: Endpoint = async ({ source, params, signal }) => {
  const found = await source.exemplars(queryOf(params), readRange(params), signal);
  return success(
    found.map((one) => ({
      seriesLabels: labelsToObject(one.labels),
      exemplars: one.exemplars.map(({ labels, value, time }) => ({
        labels: labelsToObject(labels),
        value: formatFloat(value),
        timestamp: time / SECOND,
      })),
    })),
  );
};

const statistics: Endpoint = async ({ source, params, signal }) => {
  const found = await source.statistics(readLimit(params) ?? 10, signal);
  const { span } = await source.describe(signal);
  const encode = (counts: readonly NamedCount[]) => counts.map(({ name, count }) => ({ name, value: count }));
  return success({
    headStats: { numSeries: found.seriesCount, minTime: span?.start, maxTime: span?.end },
    seriesCountByMetricName: encode(found.seriesByMetric),
    labelValueCountByLabelName: encode(found.valuesByLabel),
  });
};

const ENDPOINTS = new Map<string, Endpoint>([
  ['query', instantQuery],
  ['query_range', rangeQuery],
  ['query_exemplars', exemplars],
  ['series', series],
  [
    'labels',
    async ({ source, params, signal }) => listed(await source.labelNames(readFilter(params), signal)),
  ],
  ['metadata', metadata],
  ['format_query', async ({ params }) => success(formatQuery(queryOf(params)))],
  ['status/tsdb', statistics],
  ['status/buildinfo', async () => success({ application: 'Promscope', version: PROMETHEUS_VERSION })],
  // Files have no rules, and Grafana asks for them on every start.
  ['rules', async () => success({ groups: [] })],
]);

/** `path` is what follows `/api/v1/`. */
export function findEndpoint(path: string): Endpoint | undefined {
  const label = /^label\/([^/]+)\/values$/.exec(path)?.[1];
  if (label === undefined) return ENDPOINTS.get(path);
  return async ({ source, params, signal }) =>
    listed(await source.labelValues(readLabelName(label), readFilter(params), signal));
}
