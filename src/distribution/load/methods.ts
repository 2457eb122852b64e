// The ways to load a view: a column for each series, for each scrape, or for each step of a range query.

import { DEFAULT_LOOKBACK } from '../../model/defaults';
import { getLabel, labelsKey } from '../../model/labels/labels';
import { oneOf } from '../../model/labels/matchers';
import { Pacer } from '../../model/pacer';
import { SECOND } from '../../model/time/duration';
import { printSelector } from '../../promql/print';
import type { QueryClient } from '../../sources/client/client';
import { sumDistributions } from '../cells/arithmetic';
import { readHistograms, type HistogramSeries } from '../cells/histogram-series';
import { acrossSeries, busiest, overlapping, overSteps, panelsOf, splitByLabel } from '../columns';
import type { Column, Heatmap } from '../heatmap';
import { MAX_BUCKET_SERIES } from '../limits';
import { increasesBetween, samplesAt, type ScrapeTimes } from '../scrapes';
import { defaultWindow, evaluate, fetchResets, fetchSums, scrapeInterval, TooManySeries } from './fetch';
import { narrowed, printSeries, type HistogramQuery } from './query';
import { allColumns, coveringQuery, totalOfScrapes, totalQuery } from './totals';
import type { HistogramView, Plan, ScrapeColumns } from './view';

function seriesView(
  plan: Plan,
  query: HistogramQuery,
  histograms: readonly HistogramSeries[],
  time = plan.range.end,
): HistogramView {
  const { split, order, gauge, sampleMeasure } = plan;
  const totalMeasure = query.over?.func === 'increase' ? 'count' : sampleMeasure;
  const all = splitByLabel(histograms, split).map((group) => acrossSeries(group, totalMeasure, order));
  const whole = { distribution: sumDistributions(all.flatMap(({ total }) => total ?? [])), query, time };
  return { method: 'series', gauge, split, ...panelsOf(all), query, whole, totalMeasure, annotations: [] };
}

/** Each histogram as it last stood in the range. */
export function lastScrapeView(plan: Plan, histograms: readonly HistogramSeries[]): HistogramView {
  const { start, end } = plan.range;
  const latest = histograms.flatMap(({ labels, samples }) => {
    const last = samples.findLast(({ time }) => time >= start && time <= end);
    return last ? [{ labels, samples: [last] }] : [];
  });
  const age = latest.reduce((oldest, { samples }) => Math.max(oldest, end - samples[0].time), 0);
  const over = age < DEFAULT_LOOKBACK ? undefined : ({ func: 'last_over_time', window: age + 1 } as const);
  return seriesView(plan, { ...plan.base, over }, latest);
}

/** What each histogram gained over the scrapes in the range, exactly. */
export async function gainsView(
  plan: Plan,
  histograms: readonly HistogramSeries[],
  scrapeTimes: ScrapeTimes,
  pacer: Pacer,
): Promise<HistogramView> {
  const { base, range } = plan;
  const gains: HistogramSeries[] = [];
  const spans: Column[][] = [];
  for (const histogram of histograms) {
    const parts = overlapping(allColumns([await increasesBetween([histogram], scrapeTimes, pacer)]), range);
    const { distribution, time } = totalOfScrapes({ query: base, gauge: false }, parts, range.end);
    if (distribution) gains.push({ labels: histogram.labels, samples: [{ time, distribution }] });
    spans.push(parts);
  }
  if (gains.length === 0) return seriesView(plan, base, gains);
  const { query, time } = coveringQuery(base, spans.flat());
  return seriesView(plan, query, gains, time);
}

function seriesQuery({ scrapes, base, range, gauge, lifetime }: Plan): HistogramQuery {
  if (scrapes && scrapes.end === scrapes.start) return base;
  if (!gauge && !lifetime) return totalQuery({ query: base, gauge }, range);
  return scrapes ? { ...base, over: { func: 'last_over_time', window: range.end - range.start + 1 } } : base;
}

export async function queriedSeriesView(
  client: QueryClient,
  plan: Plan,
  pacer: Pacer,
): Promise<HistogramView> {
  const query = seriesQuery(plan);
  if (client.info.remote) {
    const size = await client.checkSize(printSelector(query.matchers), plan.range.end, {
      series: MAX_BUCKET_SERIES,
    });
    if (!size.fits) throw new TooManySeries();
  }
  const { result, annotations } = await evaluate(client, printSeries(query), plan.range.end);
  return { ...seriesView(plan, query, await readHistograms(result, pacer)), annotations };
}

/** For more series than can have a column each: the source adds them up. */
export async function summedSeriesView(client: QueryClient, plan: Plan): Promise<HistogramView> {
  const query = seriesQuery(plan);
  const { result, annotations } = await fetchSums(client, query, plan.split, plan.range.end);
  return { ...seriesView(plan, query, result), summed: true, annotations };
}

/** A column for each scrape, from the samples themselves. */
export async function scrapesView(
  { split, range, base, gauge, sampleMeasure }: Plan,
  histograms: readonly HistogramSeries[],
  scrapeTimes: ScrapeTimes,
  pacer: Pacer,
): Promise<HistogramView> {
  // A gauge's first column lies before its first sample.
  const reachesBack = gauge && range.start <= scrapeTimes.times[0];
  const shown = {
    ...range,
    start: reachesBack ? Math.min(range.start, scrapeTimes.times[0] - scrapeTimes.interval) : range.start,
  };
  const scrapes: ScrapeColumns[] = [];
  for (const { labels, histograms: own } of splitByLabel(histograms, split)) {
    const columns = gauge
      ? { columns: await samplesAt(own, scrapeTimes, pacer) }
      : await increasesBetween(own, scrapeTimes, pacer);
    scrapes.push({ labels, ...columns });
  }
  const drawn = scrapes
    .map(({ labels, columns, undrawn = [] }) => ({
      labels,
      columns: overlapping(columns, shown),
      undrawn: overlapping(undrawn, shown),
    }))
    .filter(({ columns, undrawn }) => columns.length + undrawn.length > 0);
  const widths = drawn.flatMap(({ columns }) => columns.map(({ start, end }) => end - start));
  const window = Math.ceil((2 * widths.reduce((a, b) => Math.max(a, b), SECOND)) / SECOND) * SECOND;
  const query: HistogramQuery = gauge ? base : { ...base, over: { func: 'irate', window } };
  const addUp = (parts: readonly ScrapeColumns[]) =>
    totalOfScrapes({ query, gauge }, allColumns(parts), shown.end);
  const whole = addUp(drawn);
  const all = drawn.map((part): Heatmap => {
    const own = drawn.length === 1 ? whole : addUp([part]);
    const total = gauge && own.time < whole.time ? undefined : own.distribution;
    return { ...part, ...shown, across: 'time', measure: gauge ? sampleMeasure : 'increase', total };
  });
  const totalMeasure = gauge ? sampleMeasure : 'count';
  const view = { gauge, split, query, whole, totalMeasure, scrapes, annotations: [] };
  return { method: 'scrapes', ...panelsOf(all), ...view };
}

/** A column for each step of a range query. */
export async function stepsView(client: QueryClient, plan: Plan): Promise<HistogramView> {
  const { split, base, gauge, sampleMeasure } = plan;
  const { step, end } = plan.grid;
  // A column covers the step before its time, so the range's first step would lie outside it.
  const grid = { step, end, start: Math.min(plan.grid.start + step, end) };
  const window = plan.window ?? defaultWindow(step, await scrapeInterval(client, base, end), gauge);
  const query: HistogramQuery = { ...base, over: { func: gauge ? 'last_over_time' : 'rate', window } };
  const summing = totalQuery({ query, gauge }, { start: grid.start - step, end });
  const totalsRequest = fetchSums(client, summing, split, end);
  const columnsOf = async (): Promise<HistogramQuery> => {
    if (split === undefined) return query;
    const { result } = await totalsRequest;
    const kept = busiest(result, ({ samples }) => samples[0].distribution);
    const values = kept.map(({ labels }) => getLabel(labels, split));
    return kept.length < result.length ? narrowed(query, oneOf(split, values)) : query;
  };
  const [totals, columns, resets] = await Promise.all([
    totalsRequest,
    columnsOf().then((chosen) => fetchSums(client, chosen, split, grid)),
    plan.withLosses && !gauge ? fetchResets(client, query, split, grid) : undefined,
  ]);
  const totalOf = new Map(
    totals.result.map(({ labels, samples }) => [labelsKey(labels), samples[0].distribution]),
  );
  const pacer = new Pacer(client.signal);
  const all: Heatmap[] = [];
  for (const group of splitByLabel(columns.result, split)) {
    const drawn = await overSteps(group, columns.grid ?? grid, pacer);
    const key = labelsKey(group.labels);
    all.push({
      ...drawn,
      ...(gauge ? { measure: sampleMeasure } : { measure: 'rate', rateWindow: window }),
      columns: drawn.columns.map((column) => ({ ...column, reset: resets?.get(key)?.has(column.end) })),
      total: totalOf.get(key),
    });
  }
  const { heatmaps } = panelsOf(all);
  const omitted = Math.max(all.length, totalOf.size) - heatmaps.length;
  const whole = { distribution: sumDistributions([...totalOf.values()]), query: summing, time: end };
  const totalMeasure = gauge ? sampleMeasure : 'count';
  const { annotations } = columns;
  return { method: 'steps', gauge, split, heatmaps, omitted, query, whole, totalMeasure, annotations };
}
