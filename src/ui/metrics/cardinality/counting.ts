import { countValuesIn, labelCardinalityIn, type LabelCardinality } from '../../../model/labels/cardinality';
import { METRIC_NAME, type Labels } from '../../../model/labels/labels';
import { nameMatcher, type Matcher } from '../../../model/labels/matchers';
import { escapeRegex } from '../../../model/labels/regex';
import { Pacer } from '../../../model/pacer';
import type { VectorSample } from '../../../model/results';
import { parseFloatText } from '../../../model/text/numbers';
import { compareStrings } from '../../../model/text/strings';
import { formatDuration, SECOND } from '../../../model/time/duration';
import { printSelector } from '../../../promql/print';
import type { CountedSeries, NamedCount, SeriesStatistics } from '../../../sources/source';
import type { ActiveSource } from '../../shared/source/active-source';
import { backgroundRequests } from '../../shared/source/limiters';
import { MAX_LISTED } from '../../shared/source/listings';
import { MAX_RANKED_BY_QUERY, MAX_SERIES_FETCHED } from '../limits';

export type Counter = Pick<ActiveSource, 'source' | 'info' | 'now'>;

/** The series that some matchers select. */
export interface Matching extends CountedSeries {
  readonly total: number;
  /** There when they are few enough to fetch. */
  readonly series?: readonly Labels[];
}

export interface MatchingByName extends Matching {
  /** Largest first. */
  readonly byName: readonly NamedCount[];
  /** Known only of series that were fetched. */
  readonly hasNativeHistograms?: boolean;
}

const EVERY_SERIES: readonly Matcher[] = [{ name: METRIC_NAME, op: '=~', value: '.+' }];

export function namesMatcher(names: readonly string[]): Matcher {
  return names.length === 1
    ? nameMatcher(names[0])
    : { name: METRIC_NAME, op: '=~', value: names.map(escapeRegex).join('|') };
}

function queued<Value>(
  { info }: Counter,
  request: () => Promise<Value>,
  signal: AbortSignal,
): Promise<Value> {
  return backgroundRequests(info.remote).run(request, signal);
}

export async function fetchSamples(
  counter: Counter,
  query: string,
  signal: AbortSignal,
): Promise<readonly VectorSample[]> {
  const { result } = await queued(
    counter,
    () => counter.source.instant(query, counter.now, {}, signal),
    signal,
  );
  return result.type === 'vector' ? result.samples : [];
}

export async function countOf(counter: Counter, query: string, signal: AbortSignal): Promise<number> {
  return (await fetchSamples(counter, `count(${query})`, signal))[0]?.value ?? 0;
}

function sumOf(counts: readonly NamedCount[]): number {
  return counts.reduce((sum, { count }) => sum + count, 0);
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
export async function countValues(
  counter: Counter,
  { matchers, time, series }: Omit<Matching, 'total'>,
  label: string,
  signal: AbortSignal,
  limit = MAX_LISTED,
): Promise<NamedCount[]> {
  return largestFirst(
    series
      ? await countValuesIn(series, label, new Pacer(signal))
      : await queued(
          counter,
          () => counter.source.countValues(label, { matchers, time }, limit, signal),
          signal,
        ),
  );
}

export function labelCardinality(
  counter: Counter,
  { matchers, time, series }: Matching,
  label: string,
  signal: AbortSignal,
): Promise<LabelCardinality> {
  return series
    ? labelCardinalityIn(series, label, new Pacer(signal))
    : queued(counter, () => counter.source.labelCardinality(label, { matchers, time }, signal), signal);
}

/** A sample of each series that is counted, however old a local one is. */
function everySeriesQuery({ info, now }: Counter, matchers: readonly Matcher[]): string {
  const selector = printSelector(matchers);
  if (info.remote || !info.span) return selector;
  return `last_over_time(${selector}[${formatDuration(Math.max(now - info.span.start, 0) + SECOND)}])`;
}

async function countByName(
  counter: Counter,
  matchers: readonly Matcher[],
  signal: AbortSignal,
  limit: number,
) {
  const choice = { matchers, time: counter.now };
  const byName = await countValues(counter, choice, METRIC_NAME, signal, limit);
  const total =
    byName.length < limit
      ? sumOf(byName)
      : await countOf(counter, everySeriesQuery(counter, matchers), signal);
  return { ...choice, total, byName };
}

/** Counts before it fetches, so that a huge number of series is never downloaded. */
export async function findMatching(
  counter: Counter,
  matchers: readonly Matcher[],
  signal: AbortSignal,
): Promise<MatchingByName> {
  const counted = await countByName(counter, matchers, signal, MAX_LISTED);
  if (counted.total === 0 || counted.total > MAX_SERIES_FETCHED) return counted;
  const samples = await fetchSamples(counter, everySeriesQuery(counter, matchers), signal);
  // A sample may have come in between, and every figure must be of the same series.
  if (samples.length !== counted.total) return counted;
  const series = samples.map(({ labels }) => labels);
  return { ...counted, series, hasNativeHistograms: samples.some(({ histogram }) => histogram) };
}

/** Stands in for a server's statistics. It makes the server read every active series, so the user must ask for it. */
export async function rankMetrics(counter: Counter, signal: AbortSignal): Promise<SeriesStatistics> {
  const { total, byName } = await countByName(counter, EVERY_SERIES, signal, MAX_RANKED_BY_QUERY);
  return { seriesCount: total, seriesByMetric: byName, valuesByLabel: [] };
}
