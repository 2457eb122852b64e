import { DEFAULT_LOOKBACK } from '../../model/defaults';
import type { Pacer } from '../../model/pacer';
import { printSelector } from '../../promql/print';
import type { QueryClient } from '../../sources/client/client';
import { readHistograms, type HistogramSeries } from '../cells/histogram-series';
import { sumDistributions } from '../cells/sum';
import { acrossSeries, overlapping, panelsOf, splitByLabel } from '../columns';
import type { Column } from '../heatmap';
import { MAX_BUCKET_SERIES } from '../limits';
import { increasesBetween, type ScrapeTimes } from '../scrapes';
import { evaluate, fetchSums, TooManySeries } from './fetch';
import { printSeries, type HistogramQuery } from './query';
import { allColumns, coveringQuery, totalOfScrapes, totalQuery } from './totals';
import type { HistogramView, Plan } from './view';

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
