import { formatDuration, SECOND } from '../../../model/duration';
import { getLabel, labelsKey, METRIC_NAME, withLabel, type Labels } from '../../../model/labels';
import { nameMatcher, type Matcher } from '../../../model/matchers';
import { parseFloatText } from '../../../model/numbers';
import { escapeRegex } from '../../../model/regex';
import type { VectorSample } from '../../../model/results';
import { compareStrings } from '../../../model/strings';
import { printLabel, printSelector } from '../../../promql/print';
import type { NamedCount, SeriesStatistics } from '../../../sources/source';
import { MOST_LISTED } from '../../shared/source/listings';
import { backgroundRequests } from '../../shared/source/limiters';
import type { ActiveSource } from '../../shared/source/active-source';
import { MOST_RANKED_BY_QUERY, MOST_SERIES_FETCHED } from '../limits';

export type Counter = Pick<ActiveSource, 'source' | 'info' | 'now'>;

/** The series that some matchers select: on a server those active now, and in local data all of them. */
export interface Selection {
  readonly matchers: readonly Matcher[];
  readonly total: number;
  /** There when they are few enough to fetch. */
  readonly series?: readonly VectorSample[];
}

export interface LabelWeight {
  /** How many values it has, not counting its absence. */
  readonly values: number;
  /** How many different series the selected ones would make without it. */
  readonly seriesWithout: number;
}

export const EVERY_SERIES: readonly Matcher[] = [{ name: METRIC_NAME, op: '=~', value: '.+' }];

export function namesMatcher(names: readonly string[]): Matcher {
  return names.length === 1
    ? nameMatcher(names[0])
    : { name: METRIC_NAME, op: '=~', value: names.map(escapeRegex).join('|') };
}

function seriesQuery({ info, now }: Counter, matchers: readonly Matcher[]): string {
  const selector = printSelector(matchers);
  if (info.remote || !info.span) return selector;
  return `last_over_time(${selector}[${formatDuration(Math.max(now - info.span.start, 0) + SECOND)}])`;
}

export async function fetchSamples(
  { source, info, now }: Counter,
  query: string,
  signal: AbortSignal,
): Promise<readonly VectorSample[]> {
  const { result } = await backgroundRequests(info.remote).run(
    () => source.instant(query, now, {}, signal),
    signal,
  );
  return result.type === 'vector' ? result.samples : [];
}

export async function countOf(counter: Counter, query: string, signal: AbortSignal): Promise<number> {
  return (await fetchSamples(counter, `count(${query})`, signal))[0]?.value ?? 0;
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

/** Counts before it fetches, so that a huge selection is never downloaded. */
export async function select(
  counter: Counter,
  matchers: readonly Matcher[],
  signal: AbortSignal,
): Promise<Selection> {
  const query = seriesQuery(counter, matchers);
  const total = await countOf(counter, query, signal);
  if (total > MOST_SERIES_FETCHED) return { matchers, total };
  const series = total === 0 ? [] : await fetchSamples(counter, query, signal);
  return { matchers, total: series.length, series };
}

function labelsOf(series: readonly VectorSample[]): Labels[] {
  return series.map(({ labels }) => labels);
}

/** The series for each value of a label, largest first. Those without the label are under the empty name. */
export async function countValues(
  counter: Counter,
  { matchers, series }: Omit<Selection, 'total'>,
  label: string,
  signal: AbortSignal,
  limit = MOST_LISTED,
): Promise<NamedCount[]> {
  if (!series) {
    const query = `topk(${limit}, count by (${printLabel(label)}) (${seriesQuery(counter, matchers)}))`;
    const samples = await fetchSamples(counter, query, signal);
    return largestFirst(
      samples.map(({ labels, value }) => ({ name: getLabel(labels, label), count: value })),
    );
  }
  const counts = new Map<string, number>();
  for (const value of labelsOf(series).map((labels) => getLabel(labels, label)))
    counts.set(value, (counts.get(value) ?? 0) + 1);
  return largestFirst(Array.from(counts, ([name, count]) => ({ name, count })));
}

export async function weighLabel(
  counter: Counter,
  { matchers, series }: Selection,
  label: string,
  signal: AbortSignal,
): Promise<LabelWeight> {
  if (series) {
    const values = new Set(labelsOf(series).map((labels) => getLabel(labels, label)));
    values.delete('');
    const remaining = new Set(labelsOf(series).map((labels) => labelsKey(withLabel(labels, label, ''))));
    return { values: values.size, seriesWithout: remaining.size };
  }
  const all = seriesQuery(counter, matchers);
  const hasOneName = matchers.some(({ name, op }) => name === METRIC_NAME && op === '=');
  // `without` also drops the metric's name, which would merge `_sum` with `_count`.
  const named = hasOneName ? all : `label_replace(${all}, "__series_name__", "$1", "__name__", "(.+)")`;
  const labelled = seriesQuery(counter, [...matchers, { name: label, op: '!=', value: '' }]);
  const [values, seriesWithout] = await Promise.all([
    countOf(counter, `count by (${printLabel(label)}) (${labelled})`, signal),
    countOf(counter, `count without (${printLabel(label)}) (${named})`, signal),
  ]);
  return { values, seriesWithout };
}

/** Stands in for a server's statistics. It makes the server read every active series, so the user must ask for it. */
export async function rankMetrics(counter: Counter, signal: AbortSignal): Promise<SeriesStatistics> {
  const seriesByMetric = await countValues(
    counter,
    { matchers: EVERY_SERIES },
    METRIC_NAME,
    signal,
    MOST_RANKED_BY_QUERY,
  );
  const seriesCount =
    seriesByMetric.length < MOST_RANKED_BY_QUERY
      ? seriesByMetric.reduce((sum, { count }) => sum + count, 0)
      : await countOf(counter, seriesQuery(counter, EVERY_SERIES), signal);
  return { seriesCount, seriesByMetric, valuesByLabel: [] };
}
