import { getLabel, labelEntries } from '../../model/labels/labels';
import type { TimeRange } from '../../model/time/time';
import type { QueryClient, Request } from '../../sources/client/client';
import { MIXED_LAYOUTS } from '../cells/diagnostics';
import type { Distribution } from '../cells/distribution';
import { columnsIn, totalOf } from '../columns';
import type { Column, Heatmap } from '../heatmap';
import { fetchSums } from './fetch';
import { narrowed, oneOf, type Recipe } from './recipe';
import type { HistogramView, ScrapeColumns, Summary } from './view';

type Method = Pick<HistogramView, 'recipe' | 'gauge'>;

/** A counter's total is its increase over the range. A gauge's is what it holds at the end. */
export function totalRecipe({ recipe, gauge }: Method, { start, end }: TimeRange): Recipe {
  if (gauge) return recipe;
  return { ...recipe, over: { func: 'increase', window: Math.max(end - start, recipe.over?.window ?? 0) } };
}

export function allColumns(scrapes: readonly Pick<ScrapeColumns, 'columns' | 'undrawn'>[]): Column[] {
  return scrapes.flatMap(({ columns, undrawn = [] }) => [...columns, ...undrawn]);
}

function latestEnd(parts: readonly Column[]): number {
  return parts.reduce((latest, { end }) => Math.max(latest, end), -Infinity);
}

/** A counter's increase over the very times that some scrapes' columns cover. */
export function coveringRecipe(recipe: Recipe, parts: readonly Column[]): Pick<Summary, 'recipe' | 'time'> {
  const time = latestEnd(parts);
  const first = parts.reduce((earliest, { start }) => Math.min(earliest, start), Infinity);
  // A range leaves out its first instant, and with it the first scrape.
  return { recipe: { ...recipe, over: { func: 'increase', window: time - first + 1 } }, time };
}

/** The total of some scrapes' columns. With no column, it is of nothing at `end`. */
export function summarizeScrapes({ recipe, gauge }: Method, parts: readonly Column[], end: number): Summary {
  if (parts.length === 0) return { distribution: undefined, recipe, time: end };
  if (!gauge) return { distribution: totalOf(parts), ...coveringRecipe(recipe, parts) };
  const time = latestEnd(parts);
  return { distribution: totalOf(parts.filter(({ end }) => end === time)), recipe, time };
}

function withinPanel(recipe: Recipe, { split }: HistogramView, panel: Heatmap | undefined): Recipe {
  return panel && split !== undefined
    ? narrowed(recipe, oneOf(split, [getLabel(panel.labels, split)]))
    : recipe;
}

function summary(distribution: Distribution | undefined, recipe: Recipe, time: number): Summary {
  return {
    distribution,
    recipe: { ...recipe, mixedBounds: distribution?.diagnostics.includes(MIXED_LAYOUTS) },
    time,
  };
}

/** The whole view, one of its heatmaps, or one column of that. */
export function summaryOf(view: HistogramView, panel?: Heatmap, column?: Column): Summary {
  const { whole } = view;
  if (!column)
    return summary(
      panel ? panel.total : whole.distribution,
      withinPanel(whole.recipe, view, panel),
      whole.time,
    );
  const recipe = withinPanel(view.recipe, view, panel);
  if (!column.labels) return summary(column.distribution, recipe, column.end);
  // A label that other series have and this one lacks must be matched as empty.
  const names = new Set(
    panel?.columns.flatMap(({ labels = [] }) => labelEntries(labels).map(([name]) => name)),
  );
  const own = [...names].map((name) => oneOf(name, [getLabel(column.labels ?? [], name)]));
  return summary(column.distribution, narrowed(recipe, ...own), whole.time);
}

/** The total of the whole view, or of one of its heatmaps, over another range. */
async function loadSummary(
  client: QueryClient,
  view: HistogramView,
  panel: Heatmap | undefined,
  range: TimeRange,
): Promise<Summary> {
  const method = { ...view, recipe: withinPanel(view.recipe, view, panel) };
  if (view.scrapes) {
    const own = view.scrapes.filter(({ labels }) => !panel || labels === panel.labels);
    const held = columnsIn(allColumns(own), range);
    const { distribution, recipe, time } = summarizeScrapes(method, held, range.end);
    return summary(distribution, recipe, time);
  }
  const recipe = totalRecipe(method, range);
  const { result } = await fetchSums(client, recipe, undefined, range.end);
  return summary(result[0]?.readings[0].distribution, recipe, range.end);
}

export function comparisonRequest(
  view: HistogramView,
  panel: Heatmap | undefined,
  ranges: readonly TimeRange[],
): Request<Summary[]> {
  const { method, recipe, gauge, whole } = view;
  return {
    // The view may stand in for one that is loading, so its own contents are part of the subject.
    subject: [
      'histogram comparison',
      method,
      recipe,
      gauge,
      whole.time,
      whole.distribution?.total,
      panel?.labels,
      ranges,
    ],
    send: (client) => Promise.all(ranges.map((range) => loadSummary(client, view, panel, range))),
  };
}
