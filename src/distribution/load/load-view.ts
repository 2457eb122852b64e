import { formatDuration, SECOND } from '../../model/duration';
import { getLabel, labelsKey } from '../../model/labels';
import { formatSelector, nameMatcher } from '../../model/matchers';
import { Pacer } from '../../model/pacer';
import { LOOKBACK } from '../../model/stock';
import type { TimeRange } from '../../model/time';
import { sumDistributions } from '../cells/sum';
import { readTracks, type Track } from '../cells/tracks';
import { acrossSeries, overSteps, splitTracks } from '../columns';
import type { Heatmap } from '../heatmap';
import { MOST_RAW_SAMPLES, MOST_SCRAPES } from '../limits';
import { busiest, panelsOf } from '../panels';
import { findRounds, increasesBetween, overlapping, readingsAt, type Rounds } from '../scrapes';
import type { LoadContext } from './context';
import { evaluate, fetchSums, scrapeInterval, TooManySeries } from './fetch';
import { narrowed, oneOf, seriesQuery, type Recipe } from './recipe';
import { allColumns, summarizeScrapes, totalRecipe } from './summaries';
import type { HistogramView, ScrapeColumns, ViewRequest } from './view';

function seriesView(
  request: ViewRequest,
  recipe: Recipe,
  gauge: boolean,
  tracks: readonly Track[],
): HistogramView {
  const { split, order, range } = request;
  const all = splitTracks(tracks, split).map((group) => acrossSeries(group, 'count', order));
  const distribution = sumDistributions(all.flatMap(({ total }) => total ?? []));
  const whole = { distribution, recipe, time: range.end };
  return { method: 'series', gauge, split, ...panelsOf(all), recipe, whole, annotations: [] };
}

/** Each histogram as it last stood in the range. */
function lastScrapeView(request: ViewRequest, recipe: Recipe, gauge: boolean, tracks: readonly Track[]) {
  const { start, end } = request.range;
  const latest = tracks.flatMap(({ labels, readings }) => {
    const last = readings.findLast(({ time }) => time >= start && time <= end);
    return last ? [{ labels, readings: [last] }] : [];
  });
  const age = latest.reduce((oldest, { readings }) => Math.max(oldest, end - readings[0].time), 0);
  const over = age < LOOKBACK ? undefined : ({ func: 'last_over_time', window: age + 1 } as const);
  return seriesView(request, { ...recipe, over }, gauge, latest);
}

async function scrapesView(
  { split, range }: ViewRequest,
  base: Recipe,
  gauge: boolean,
  { tracks, rounds, pacer }: { tracks: readonly Track[]; rounds: Rounds; pacer: Pacer },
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
    return { ...part, ...shown, across: 'time', measure: gauge ? 'count' : 'increase', total };
  });
  return { method: 'scrapes', gauge, split, ...panelsOf(all), recipe, whole, scrapes, annotations: [] };
}

/** Every sample of the histogram, unless there are too many. */
async function readScrapes(context: LoadContext, { matchers }: Recipe, span: TimeRange, pacer: Pacer) {
  const samples = `${formatSelector(matchers)}[${formatDuration(span.end - span.start + 1)}]`;
  if (span.end > span.start) {
    const { result } = await evaluate(context, `sum(count_over_time(${samples}))`, span.end);
    if (result.type === 'vector' && result.samples[0]?.value > MOST_RAW_SAMPLES) return undefined;
  }
  return readTracks((await evaluate(context, samples, span.end)).result, pacer);
}

async function stepsView(context: LoadContext, request: ViewRequest, base: Recipe, gauge: boolean) {
  const { split } = request;
  const { step, end } = request.grid;
  // A column covers the step before its time, so the range's first step would lie outside it.
  const grid = { step, end, start: Math.min(request.grid.start + step, end) };
  const automaticWindow = async () => {
    const interval = await scrapeInterval(context, base, end);
    const window = gauge ? Math.max(step, 2 * interval) : Math.max(step + interval, 4 * interval);
    return Math.max(Math.round(window / SECOND), 1) * SECOND;
  };
  const window = request.window ?? (await automaticWindow());
  const recipe: Recipe = { ...base, over: { func: gauge ? 'last_over_time' : 'rate', window } };
  const summing = totalRecipe({ recipe, gauge }, { start: grid.start - step, end });
  const totalsRequest = fetchSums(context, summing, split, end);
  const columnsOf = async (): Promise<Recipe> => {
    if (split === undefined) return recipe;
    const { result } = await totalsRequest;
    const kept = busiest(result, ({ readings }) => readings[0].distribution);
    const values = kept.map(({ labels }) => getLabel(labels, split));
    return kept.length < result.length ? narrowed(recipe, oneOf(split, values)) : recipe;
  };
  const [totals, columns] = await Promise.all([
    totalsRequest,
    columnsOf().then((chosen) => fetchSums(context, chosen, split, grid)),
  ]);
  const totalOf = new Map(
    totals.result.map(({ labels, readings }) => [labelsKey(labels), readings[0].distribution]),
  );
  const pacer = new Pacer(context.signal);
  const all: Heatmap[] = [];
  for (const group of splitTracks(columns.result, split)) {
    const drawn = await overSteps(group, columns.grid ?? grid, pacer);
    all.push({ ...drawn, measure: gauge ? 'count' : 'rate', total: totalOf.get(labelsKey(group.labels)) });
  }
  const { heatmaps } = panelsOf(all);
  const omitted = Math.max(all.length, totalOf.size) - heatmaps.length;
  const whole = { distribution: sumDistributions([...totalOf.values()]), recipe: summing, time: end };
  const { annotations } = columns;
  return { method: 'steps', gauge, split, heatmaps, omitted, recipe, whole, annotations } as const;
}

/** For more series than can be read one by one: the source adds them up. */
async function summedView(context: LoadContext, request: ViewRequest, base: Recipe): Promise<HistogramView> {
  const { start, end } = request.range;
  const gauge = request.gauge ?? request.metric.gauge;
  const { scrapes } = context;
  const overTime = !request.acrossSeries && (!scrapes || scrapes.end > scrapes.start);
  if (overTime) return stepsView(context, request, base, gauge);
  const over = { func: 'last_over_time', window: end - start + 1 } as const;
  const recipe = scrapes && scrapes.end > scrapes.start ? { ...base, over } : base;
  const { result, annotations } = await fetchSums(context, recipe, request.split, end);
  return { ...seriesView(request, recipe, gauge, result), summed: true, annotations };
}

/**
 * The heatmaps for a request. Scrapes that the user holds are drawn from their own samples, with nothing extrapolated;
 * anything else, and scrapes too many or too disorderly for that, through a range query.
 */
export async function loadView(context: LoadContext, request: ViewRequest): Promise<HistogramView> {
  const { metric, filters } = request;
  const base: Recipe = { form: metric.form, matchers: [nameMatcher(metric.name), ...filters] };
  try {
    return await detailedView(context, request, base);
  } catch (error) {
    const triedSums = !context.scrapes && !request.acrossSeries;
    if (!(error instanceof TooManySeries) || triedSums) throw error;
    return summedView(context, request, base);
  }
}

async function detailedView(
  context: LoadContext,
  request: ViewRequest,
  base: Recipe,
): Promise<HistogramView> {
  const pacer = new Pacer(context.signal);
  const tracks = context.scrapes && (await readScrapes(context, base, context.scrapes, pacer));
  const hinted = tracks?.[0]?.readings[0].distribution.native?.resetHint === 'gauge';
  const gauge = request.gauge ?? (request.metric.gauge || hinted);
  if (tracks) {
    if (request.acrossSeries || tracks.every(({ readings }) => readings.length === 1))
      return lastScrapeView(request, base, gauge, tracks);
    const rounds = findRounds(tracks);
    const wantsSteps = request.stepChosen || request.window !== undefined;
    if (!wantsSteps && rounds.inStep && rounds.times.length <= MOST_SCRAPES)
      return scrapesView(request, base, gauge, { tracks, rounds, pacer });
  }
  if (!request.acrossSeries) return stepsView(context, request, base, gauge);
  const { result } = await evaluate(context, seriesQuery(base), request.range.end);
  return seriesView(request, base, gauge, await readTracks(result, pacer));
}
