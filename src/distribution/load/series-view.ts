import { DEFAULT_LOOKBACK } from '../../model/defaults';
import type { Pacer } from '../../model/pacer';
import { printSelector } from '../../promql/print';
import type { QueryClient } from '../../sources/client/client';
import { sumDistributions } from '../cells/sum';
import { readTracks, type Track } from '../cells/tracks';
import { acrossSeries, overlapping, splitTracks } from '../columns';
import type { Column } from '../heatmap';
import { MAX_BUCKET_SERIES } from '../limits';
import { panelsOf } from '../panels';
import { increasesBetween, type Rounds } from '../scrapes';
import { evaluate, fetchSums, TooManySeries } from './fetch';
import { seriesQuery, type Recipe } from './recipe';
import { allColumns, coveringRecipe, summarizeScrapes, totalRecipe } from './summaries';
import type { HistogramView, Plan } from './view';

function seriesView(
  plan: Plan,
  recipe: Recipe,
  tracks: readonly Track[],
  time = plan.range.end,
): HistogramView {
  const { split, order, gauge, sampleMeasure } = plan;
  const totalMeasure = recipe.over?.func === 'increase' ? 'count' : sampleMeasure;
  const all = splitTracks(tracks, split).map((group) => acrossSeries(group, totalMeasure, order));
  const whole = { distribution: sumDistributions(all.flatMap(({ total }) => total ?? [])), recipe, time };
  return { method: 'series', gauge, split, ...panelsOf(all), recipe, whole, totalMeasure, annotations: [] };
}

/** Each histogram as it last stood in the range. */
export function lastScrapeView(plan: Plan, tracks: readonly Track[]): HistogramView {
  const { start, end } = plan.range;
  const latest = tracks.flatMap(({ labels, readings }) => {
    const last = readings.findLast(({ time }) => time >= start && time <= end);
    return last ? [{ labels, readings: [last] }] : [];
  });
  const age = latest.reduce((oldest, { readings }) => Math.max(oldest, end - readings[0].time), 0);
  const over = age < DEFAULT_LOOKBACK ? undefined : ({ func: 'last_over_time', window: age + 1 } as const);
  return seriesView(plan, { ...plan.base, over }, latest);
}

/** What each histogram gained over the scrapes in the range, exactly. */
export async function gainsView(
  plan: Plan,
  tracks: readonly Track[],
  rounds: Rounds,
  pacer: Pacer,
): Promise<HistogramView> {
  const { base, range } = plan;
  const gains: Track[] = [];
  const spans: Column[][] = [];
  for (const track of tracks) {
    const parts = overlapping(allColumns([await increasesBetween([track], rounds, pacer)]), range);
    const { distribution, time } = summarizeScrapes({ recipe: base, gauge: false }, parts, range.end);
    if (distribution) gains.push({ labels: track.labels, readings: [{ time, distribution }] });
    spans.push(parts);
  }
  if (gains.length === 0) return seriesView(plan, base, gains);
  const { recipe, time } = coveringRecipe(base, spans.flat());
  return seriesView(plan, recipe, gains, time);
}

function seriesRecipe({ scrapes, base, range, gauge, lifetime }: Plan): Recipe {
  if (scrapes && scrapes.end === scrapes.start) return base;
  if (!gauge && !lifetime) return totalRecipe({ recipe: base, gauge }, range);
  return scrapes ? { ...base, over: { func: 'last_over_time', window: range.end - range.start + 1 } } : base;
}

export async function queriedSeriesView(
  client: QueryClient,
  plan: Plan,
  pacer: Pacer,
): Promise<HistogramView> {
  const recipe = seriesRecipe(plan);
  if (client.info.remote) {
    const size = await client.checkSize(printSelector(recipe.matchers), plan.range.end, {
      series: MAX_BUCKET_SERIES,
    });
    if (!size.fits) throw new TooManySeries();
  }
  const { result, annotations } = await evaluate(client, seriesQuery(recipe), plan.range.end);
  return { ...seriesView(plan, recipe, await readTracks(result, pacer)), annotations };
}

/** For more series than can have a column each: the source adds them up. */
export async function summedSeriesView(client: QueryClient, plan: Plan): Promise<HistogramView> {
  const recipe = seriesRecipe(plan);
  const { result, annotations } = await fetchSums(client, recipe, plan.split, plan.range.end);
  return { ...seriesView(plan, recipe, result), summed: true, annotations };
}
