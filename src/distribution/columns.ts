import { groupBy } from '../model/collections';
import { compareLabels, keepLabels, labelsKey, type Labels } from '../model/labels/labels';
import type { Pacer } from '../model/pacer';
import type { StepGrid, TimeRange } from '../model/time/time';
import { estimateQuantile } from './analysis/estimates';
import { sumDistributions } from './cells/arithmetic';
import type { Distribution } from './cells/distribution';
import type { HistogramSeries } from './cells/histogram-series';
import type { Column, Heatmap, Measure, SeriesOrder } from './heatmap';
import { MAX_NAMED_SERIES, MAX_PANELS } from './limits';

export interface SeriesGroup {
  readonly labels: Labels;
  readonly histograms: readonly HistogramSeries[];
}

/** One group for each value of a label, in order; one for all when there is no label. */
export function splitByLabel(
  histograms: readonly HistogramSeries[],
  label: string | undefined,
): SeriesGroup[] {
  const kept = ({ labels }: HistogramSeries) => keepLabels(labels, label === undefined ? [] : [label]);
  return [...groupBy(histograms, (histogram) => labelsKey(kept(histogram))).values()]
    .map((members) => ({ labels: kept(members[0]), histograms: members }))
    .sort((a, b) => compareLabels(a.labels, b.labels));
}

export function totalOf(columns: readonly Column[]): Distribution | undefined {
  return sumDistributions(columns.map(({ distribution }) => distribution));
}

export function overlapping(columns: readonly Column[], { start, end }: TimeRange): Column[] {
  return columns.filter((column) => column.end > start && column.start < end);
}

/** The columns that are mostly in a range, so that two ranges side by side share none; or else the one that holds it. */
export function columnsIn(columns: readonly Column[], range: TimeRange): Column[] {
  const touched = overlapping(columns, range);
  const held = touched.filter(
    ({ start, end }) => (start + end) / 2 > range.start && (start + end) / 2 <= range.end,
  );
  return held.length > 0 ? held : touched;
}

/** Adds up the columns that end at the same time. */
export async function stackColumns(parts: Iterable<Column>, pacer: Pacer): Promise<Column[]> {
  const byEnd = new Map<number, Column[]>();
  for (const part of parts) {
    if (!byEnd.get(part.end)?.push(part)) byEnd.set(part.end, [part]);
    if (pacer.due()) await pacer.pause();
  }
  const columns: Column[] = [];
  for (const stack of byEnd.values()) {
    const distribution = totalOf(stack) ?? stack[0].distribution;
    columns.push({ ...(stack.find(({ reset }) => reset) ?? stack[0]), distribution });
    if (pacer.due(stack.length * distribution.counts.length)) await pacer.pause();
  }
  return columns.sort((a, b) => a.end - b.end);
}

function* stepColumns(histograms: readonly HistogramSeries[], step: number): Iterable<Column> {
  for (const { samples } of histograms)
    for (const { time, distribution } of samples) yield { start: time - step, end: time, distribution };
}

/** A column for each step that has data, covering the time since the step before. */
export async function overSteps(
  { labels, histograms }: SeriesGroup,
  { start, end, step }: StepGrid,
  pacer: Pacer,
): Promise<Omit<Heatmap, 'measure' | 'total'>> {
  const columns = await stackColumns(stepColumns(histograms, step), pacer);
  return { labels, across: 'time', start: start - step, end, columns };
}

function quantileRank(distribution: Distribution, quantile: number): number {
  const value = estimateQuantile(distribution, quantile)?.value ?? NaN;
  return Number.isNaN(value) ? Number.MAX_VALUE : value;
}

/** What to sort by, and then what to break ties by. Series come in label order. */
const RANKS: Record<SeriesOrder, (distribution: Distribution) => [number, number]> = {
  labels: () => [0, 0],
  median: (distribution) => [quantileRank(distribution, 0.5), quantileRank(distribution, 0.99)],
  count: ({ total }) => [-total, 0],
};

/** A column for each series, from its last sample. Series too many to name are in order of their medians by default. */
export function acrossSeries(
  { labels, histograms }: SeriesGroup,
  measure: Measure,
  chosen: SeriesOrder | undefined,
): Heatmap {
  const order = chosen ?? (histograms.length > MAX_NAMED_SERIES ? 'median' : 'labels');
  const columns = histograms
    .map(({ labels, samples }) => ({ labels, distribution: samples[samples.length - 1].distribution }))
    .map((column) => ({ column, ranks: RANKS[order](column.distribution) }))
    .sort((a, b) => a.ranks[0] - b.ranks[0] || a.ranks[1] - b.ranks[1])
    .map(({ column }, i) => ({ ...column, start: i, end: i + 1 }));
  const total = totalOf(columns);
  return { labels, across: 'series', order, measure, start: 0, end: columns.length, columns, total };
}

/** The columns of a heatmap across series from `start` to `end`, or all if it has none there. The total stays. */
export function zoomSeries(heatmap: Heatmap, start: number, end: number): Heatmap {
  const columns = overlapping(heatmap.columns, { start, end });
  if (columns.length === 0) return heatmap;
  return { ...heatmap, columns, start: columns[0].start, end: columns[columns.length - 1].end };
}

export interface Panels {
  /** One, or one for each value of the label that they are split by. None when there is no data. */
  readonly heatmaps: readonly Heatmap[];
  /** How many more values that label has. */
  readonly omitted: number;
}

/** The items with the most observations, as many as there may be panels, in the order given. */
export function busiest<Item>(
  items: readonly Item[],
  totalOf: (item: Item) => Distribution | undefined,
): Item[] {
  const size = (item: Item) => totalOf(item)?.total ?? 0;
  const kept = new Set(items.toSorted((a, b) => size(b) - size(a)).slice(0, MAX_PANELS));
  return items.filter((item) => kept.has(item));
}

export function panelsOf(all: readonly Heatmap[]): Panels {
  const heatmaps = busiest(all, ({ total }) => total);
  return { heatmaps, omitted: all.length - heatmaps.length };
}
