import { countValuesIn, labelCardinalityIn, type LabelCardinality } from '../model/labels/cardinality';
import { labelSets, namesIn } from '../model/labels/label-sets';
import { METRIC_NAME, type Labels } from '../model/labels/labels';
import { oneOf, type Matcher } from '../model/labels/matchers';
import { Pacer } from '../model/pacer';
import type { NamedCount, SeriesStatistics } from '../model/results';
import { parseFloatText } from '../model/text/numbers';
import { SearchIndex } from '../model/text/search';
import { compareStrings } from '../model/text/strings';
import { formatDuration, SECOND } from '../model/time/duration';
import { printSelector } from '../promql/print';
import type { QueryClient, Request } from '../sources/client/client';
import type { Ask } from '../sources/client/watcher';
import type { CountedSeries } from '../sources/source';
import { MAX_LISTED, MAX_RANKED_BY_QUERY, MAX_SERIES_FETCHED } from './limits';
import { recentRange } from './names';

export interface SelectedSeries extends CountedSeries {
  readonly total: number;
  /** There when they are few enough to fetch. */
  readonly series?: readonly Labels[];
  /** Known only of series that were fetched. */
  readonly hasNativeHistograms?: boolean;
}

/** With the total that it is a share of, so that the two are always of the same series. */
export interface Cardinality extends LabelCardinality {
  readonly total: number;
}

export interface CountedLabel {
  readonly name: string;
  /** Absent until it is counted. */
  readonly cardinality?: Cardinality;
}

export interface Statistics extends SeriesStatistics {
  readonly countedAt: number;
}

const EVERY_SERIES: readonly Matcher[] = [{ name: METRIC_NAME, op: '=~', value: '.+' }];

/** A sample of each series that is counted, however old a local one is. */
function everySeriesQuery({ info }: QueryClient, { matchers, time }: CountedSeries): string {
  const selector = printSelector(matchers);
  if (info.remote || !info.span) return selector;
  return `last_over_time(${selector}[${formatDuration(Math.max(time - info.span.start, 0) + SECOND)}])`;
}

async function countByName(client: QueryClient, counted: CountedSeries, limit: number) {
  const byName = await client.countValues(METRIC_NAME, counted, limit);
  const total =
    byName.length < limit
      ? byName.reduce((sum, { count }) => sum + count, 0)
      : (await client.checkSize(everySeriesQuery(client, counted), counted.time)).count;
  return { total, byName };
}

/** Counts before it fetches, so that a huge number of series is never downloaded. */
export function seriesRequest({ matchers, time }: CountedSeries): Request<SelectedSeries> {
  return {
    subject: ['selected series', matchers],
    moment: time,
    async send(client) {
      const query = everySeriesQuery(client, { matchers, time });
      // The index of local data is quicker than a query, and also has the series that a query would miss.
      const total = client.info.remote
        ? (await client.checkSize(query, time)).count
        : (await countByName(client, { matchers, time }, MAX_LISTED)).total;
      const counted = { matchers, time, total };
      if (total > MAX_SERIES_FETCHED) return counted;
      const samples = total > 0 ? await client.vector(query, time) : [];
      // A sample may have come in between, and every figure must be of the same series.
      if (samples.length !== total) return counted;
      const series = labelSets(samples);
      return { ...counted, series, hasNativeHistograms: samples.some(({ histogram }) => histogram) };
    },
  };
}

/** A request that is worked out from the series that some matchers select. */
function aboutSeries<Value>(
  subject: Request<Value>['subject'],
  counted: CountedSeries,
  workOut: (client: QueryClient, selected: SelectedSeries) => Promise<Value>,
): Request<Value> {
  return {
    subject: [...subject, counted.matchers],
    moment: counted.time,
    send: async (client) => workOut(client, await client.send(seriesRequest(counted))),
  };
}

/** Among equal counts, numbers such as bucket bounds come first, in their own order. */
function largestFirst(counts: readonly NamedCount[]): NamedCount[] {
  const rankOf = (value = NaN) => (Number.isNaN(value) ? Infinity : Math.min(value, Number.MAX_VALUE));
  return counts
    .map((entry) => ({ entry, rank: rankOf(parseFloatText(entry.name)) }))
    .sort(
      (a, b) =>
        b.entry.count - a.entry.count || a.rank - b.rank || compareStrings(a.entry.name, b.entry.name),
    )
    .map(({ entry }) => entry);
}

/** The series for each value of a label, largest first. Those without the label are under the empty name. */
export async function countValues(client: QueryClient, selected: SelectedSeries, label: string) {
  return largestFirst(
    await (selected.series
      ? countValuesIn(selected.series, label, new Pacer(client.signal))
      : client.countValues(label, selected, MAX_LISTED)),
  );
}

export function valuesRequest(counted: CountedSeries, label: string) {
  return aboutSeries(['series by value', label], counted, async (client, selected) => {
    const counts = await countValues(client, selected, label);
    return { counts, index: new SearchIndex(counts.map(({ name }) => name)) };
  });
}

export async function labelCardinality(
  client: QueryClient,
  selected: SelectedSeries,
  label: string,
): Promise<Cardinality> {
  const { values, seriesWithout } = await (selected.series
    ? labelCardinalityIn(selected.series, label, new Pacer(client.signal))
    : client.labelCardinality(label, selected));
  // A server counts the two apart, and series may have come in between.
  return { values, seriesWithout, total: Math.max(selected.total, seriesWithout) };
}

export function cardinalityRequest(counted: CountedSeries, label: string): Request<Cardinality> {
  return aboutSeries(['label cardinality', label], counted, (client, selected) =>
    labelCardinality(client, selected, label),
  );
}

/** Of a label among all the `total` series of a source. A server would have to read every one. */
export function overallCardinalityRequest(label: string, total: number, time: number): Request<Cardinality> {
  return {
    subject: ['overall label cardinality', label],
    moment: [time, total],
    send: (client) => labelCardinality(client, { matchers: [], time, total }, label),
  };
}

/** A server is slow to count a label, so those that it must count are only named. */
function labelsRequest(counted: CountedSeries): Request<CountedLabel[]> {
  return aboutSeries(['labels of series'], counted, async (client, selected) => {
    const { matchers, time, series } = selected;
    const filter = { selectors: [printSelector(matchers)], range: recentRange(client.info, time) };
    const names = series ? namesIn(series) : (await client.labelNames(filter)).result;
    const isQuick = series !== undefined || !client.info.remote;
    const labels: CountedLabel[] = [];
    for (const name of names.filter((name) => name !== METRIC_NAME))
      labels.push(isQuick ? { name, cardinality: await labelCardinality(client, selected, name) } : { name });
    return labels;
  });
}

function mostSeriesFirst({ cardinality: a }: CountedLabel, { cardinality: b }: CountedLabel): number {
  return a && b ? a.seriesWithout - b.seriesWithout || b.values - a.values : 0;
}

/** The labels of some series as far as they are counted. Once all are, those that make the most series come first. */
export function readLabels(ask: Ask, counted: CountedSeries) {
  const { value, failure, outdated = false } = ask(labelsRequest(counted), { keepPrevious: true }) ?? {};
  const failures = [failure];
  const labels = value?.map((label): CountedLabel => {
    if (label.cardinality || outdated) return label;
    const answer = ask(cardinalityRequest(counted, label.name), { priority: 'background' });
    failures.push(answer?.failure);
    return { ...label, cardinality: answer?.value };
  });
  const isRanked = labels?.every(({ cardinality }) => cardinality) ?? false;
  if (isRanked) labels?.sort(mostSeriesFirst);
  return {
    labels: labels?.filter(({ cardinality }) => cardinality?.values !== 0),
    isRanked,
    outdated,
    failure: failures.find(Boolean),
  };
}

/** The active series of each of these metrics, with one query. */
export function activeSeriesRequest(names: readonly string[], time: number): Request<Map<string, number>> {
  return {
    subject: ['active series by name', names],
    moment: time,
    async send(client) {
      const counted = { matchers: [oneOf(METRIC_NAME, names)], time };
      const counts = new Map(names.map((name) => [name, 0]));
      for (const { name, count } of await client.countValues(METRIC_NAME, counted, MAX_LISTED))
        counts.set(name, count);
      return counts;
    },
  };
}

/**
 * As of when it is sent. `byQuery` stands in for a server that has no statistics; it makes the server read every
 * active series, so the user must ask for it.
 */
export function statisticsRequest(byQuery: boolean): Request<Statistics> {
  return {
    subject: ['statistics', byQuery],
    async send(client) {
      const time = Date.now();
      if (!byQuery) return { ...(await client.statistics(MAX_LISTED)), countedAt: time };
      const { total, byName } = await countByName(
        client,
        { matchers: EVERY_SERIES, time },
        MAX_RANKED_BY_QUERY,
      );
      return { seriesCount: total, seriesByMetric: largestFirst(byName), valuesByLabel: [], countedAt: time };
    },
  };
}
