import type { Pacer } from '../../model/pacer';
import { SECOND } from '../../model/time/duration';
import type { Track } from '../cells/tracks';
import { overlapping, splitTracks } from '../columns';
import type { Heatmap } from '../heatmap';
import { panelsOf } from '../panels';
import { increasesBetween, readingsAt, type Rounds } from '../scrapes';
import type { Recipe } from './recipe';
import { allColumns, summarizeScrapes } from './summaries';
import type { HistogramView, Plan, ScrapeColumns } from './view';

/** A column for each scrape, from the samples themselves. */
export async function scrapesView(
  { split, range, base, gauge, sampleMeasure }: Plan,
  tracks: readonly Track[],
  rounds: Rounds,
  pacer: Pacer,
): Promise<HistogramView> {
  // A gauge's first column lies before its first sample.
  const reachesBack = gauge && range.start <= rounds.times[0];
  const shown = {
    ...range,
    start: reachesBack ? Math.min(range.start, rounds.times[0] - rounds.interval) : range.start,
  };
  const scrapes: ScrapeColumns[] = [];
  for (const { labels, tracks: own } of splitTracks(tracks, split)) {
    const columns = gauge
      ? { columns: await readingsAt(own, rounds, pacer) }
      : await increasesBetween(own, rounds, pacer);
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
  const recipe: Recipe = gauge ? base : { ...base, over: { func: 'irate', window } };
  const summarize = (parts: readonly ScrapeColumns[]) =>
    summarizeScrapes({ recipe, gauge }, allColumns(parts), shown.end);
  const whole = summarize(drawn);
  const all = drawn.map((part): Heatmap => {
    const own = drawn.length === 1 ? whole : summarize([part]);
    const total = gauge && own.time < whole.time ? undefined : own.distribution;
    return { ...part, ...shown, across: 'time', measure: gauge ? sampleMeasure : 'increase', total };
  });
  const totalMeasure = gauge ? sampleMeasure : 'count';
  return {
    method: 'scrapes',
    gauge,
    split,
    ...panelsOf(all),
    recipe,
    whole,
    totalMeasure,
    scrapes,
    annotations: [],
  };
}
