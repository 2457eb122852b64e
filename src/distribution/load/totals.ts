import { getLabel, labelNames } from '../../model/labels/labels';
import { equalMatcher } from '../../model/labels/matchers';
import type { TimeRange } from '../../model/time/time';
import type { QueryClient, Request } from '../../sources/client/client';
import { MIXED_LAYOUTS } from '../cells/diagnostics';
import type { Distribution } from '../cells/distribution';
import { columnsIn, totalOf } from '../columns';
import type { Column, Heatmap } from '../heatmap';
import { fetchSums } from './fetch';
import { narrowed, type HistogramQuery } from './query';
import type { HistogramView, ScrapeColumns, Total } from './view';

type Method = Pick<HistogramView, 'query' | 'gauge'>;

/** A counter's total is its increase over the range. A gauge's is what it holds at the end. */
export function totalQuery({ query, gauge }: Method, { start, end }: TimeRange): HistogramQuery {
  if (gauge) return query;
  return { ...query, over: { func: 'increase', window: Math.max(end - start, query.over?.window ?? 0) } };
}

export function allColumns(scrapes: readonly Pick<ScrapeColumns, 'columns' | 'undrawn'>[]): Column[] {
  return scrapes.flatMap(({ columns, undrawn = [] }) => [...columns, ...undrawn]);
}

function latestEnd(parts: readonly Column[]): number {
  return parts.reduce((latest, { end }) => Math.max(latest, end), -Infinity);
}

/** A counter's increase over the very times that some scrapes' columns cover. */
export function coveringQuery(
  query: HistogramQuery,
  parts: readonly Column[],
): Pick<Total, 'query' | 'time'> {
  const time = latestEnd(parts);
  const first = parts.reduce((earliest, { start }) => Math.min(earliest, start), Infinity);
  // A range leaves out its first instant, and with it the first scrape.
  return { query: { ...query, over: { func: 'increase', window: time - first + 1 } }, time };
}

/** The total of some scrapes' columns. With no column, it is of nothing at `end`. */
export function totalOfScrapes({ query, gauge }: Method, parts: readonly Column[], end: number): Total {
  if (parts.length === 0) return { distribution: undefined, query, time: end };
  if (!gauge) return { distribution: totalOf(parts), ...coveringQuery(query, parts) };
  const time = latestEnd(parts);
  return { distribution: totalOf(parts.filter(({ end }) => end === time)), query, time };
}

function withinPanel(query: HistogramQuery, { split }: HistogramView, panel?: Heatmap): HistogramQuery {
  return panel && split !== undefined
    ? narrowed(query, equalMatcher(split, getLabel(panel.labels, split)))
    : query;
}

function makeTotal(distribution: Distribution | undefined, query: HistogramQuery, time: number): Total {
  const mixedBounds = distribution?.diagnostics.includes(MIXED_LAYOUTS);
  return { distribution, query: { ...query, mixedBounds }, time };
}

/** The whole view, one of its heatmaps, or one column of that. */
export function selectedTotal(view: HistogramView, panel?: Heatmap, column?: Column): Total {
  const { whole } = view;
  const total = panel ? panel.total : whole.distribution;
  if (!column) return makeTotal(total, withinPanel(whole.query, view, panel), whole.time);
  const query = withinPanel(view.query, view, panel);
  if (!column.labels) return makeTotal(column.distribution, query, column.end);
  // A label that other series have and this one lacks must be matched as empty.
  const names = new Set(panel?.columns.flatMap(({ labels = [] }) => labelNames(labels)));
  const own = [...names].map((name) => equalMatcher(name, getLabel(column.labels ?? [], name)));
  return makeTotal(column.distribution, narrowed(query, ...own), whole.time);
}

/** The total of the whole view, or of one of its heatmaps, over another range. */
async function loadTotal(
  client: QueryClient,
  view: HistogramView,
  panel: Heatmap | undefined,
  range: TimeRange,
): Promise<Total> {
  const method = { ...view, query: withinPanel(view.query, view, panel) };
  if (view.scrapes) {
    const own = view.scrapes.filter(({ labels }) => !panel || labels === panel.labels);
    const held = columnsIn(allColumns(own), range);
    const { distribution, query, time } = totalOfScrapes(method, held, range.end);
    return makeTotal(distribution, query, time);
  }
  const query = totalQuery(method, range);
  const { result } = await fetchSums(client, query, undefined, range.end);
  return makeTotal(result[0]?.samples[0].distribution, query, range.end);
}

export function comparisonRequest(
  view: HistogramView,
  panel: Heatmap | undefined,
  ranges: readonly TimeRange[],
): Request<Total[]> {
  const { method, query, gauge, split, whole } = view;
  // The view may stand in for one that is loading, so its own contents are part of the subject.
  const contents = [method, query, gauge, whole.time, whole.distribution?.total];
  return {
    subject: ['histogram comparison', contents, split, panel?.labels, ranges],
    send: (client) => Promise.all(ranges.map((range) => loadTotal(client, view, panel, range))),
  };
}
