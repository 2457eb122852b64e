import type { Pacer } from '../../model/pacer';
import { SECOND } from '../../model/time/duration';
import type { HistogramSeries } from '../cells/histogram-series';
import { overlapping, panelsOf, splitByLabel } from '../columns';
import type { Heatmap } from '../heatmap';
import { increasesBetween, samplesAt, type ScrapeTimes } from '../scrapes';
import type { HistogramQuery } from './query';
import { allColumns, totalOfScrapes } from './totals';
import type { HistogramView, Plan, ScrapeColumns } from './view';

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
  return {
    method: 'scrapes',
    gauge,
    split,
    ...panelsOf(all),
    query,
    whole,
    totalMeasure,
    scrapes,
    annotations: [],
  };
}
