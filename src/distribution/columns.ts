import { compareLabels, keepLabels, labelsKey, NO_LABELS, type Labels } from '../model/labels';
import type { StepGrid } from '../model/time';
import { estimateQuantile } from './analysis/estimates';
import type { Distribution } from './cells/distribution';
import { sumDistributions } from './cells/sum';
import type { Track } from './cells/tracks';
import type { Column, Heatmap, Measure } from './heatmap';

export interface TrackGroup {
  readonly labels: Labels;
  readonly tracks: readonly Track[];
}

/** One group for each value of a label, in order; one for all when there is no label. */
export function splitTracks(tracks: readonly Track[], label: string | undefined): TrackGroup[] {
  const groups = new Map<string, { labels: Labels; tracks: Track[] }>();
  for (const track of tracks) {
    const labels = label === undefined ? NO_LABELS : keepLabels(track.labels, [label]);
    const group = groups.get(labelsKey(labels)) ?? { labels, tracks: [] };
    groups.set(labelsKey(labels), group);
    group.tracks.push(track);
  }
  return [...groups.values()].sort((a, b) => compareLabels(a.labels, b.labels));
}

export function totalOf(columns: readonly Column[]): Distribution | undefined {
  return sumDistributions(columns.map(({ distribution }) => distribution));
}

/** Adds up the columns that end at the same time. */
export function stackColumns(parts: Iterable<Column>): Column[] {
  const byEnd = new Map<number, Column[]>();
  for (const part of parts) {
    const stack = byEnd.get(part.end);
    if (stack) stack.push(part);
    else byEnd.set(part.end, [part]);
  }
  return [...byEnd.values()]
    .map((stack) => ({ ...stack[0], distribution: totalOf(stack) ?? stack[0].distribution }))
    .sort((a, b) => a.end - b.end);
}

/** A column for each step that has data, covering the time since the step before. The caller knows the total. */
export function overSteps({ labels, tracks }: TrackGroup, grid: StepGrid, measure: Measure): Heatmap {
  const parts = tracks.flatMap(({ readings }) =>
    readings.map(({ time, distribution }) => ({ start: time - grid.step, end: time, distribution })),
  );
  const columns = stackColumns(parts);
  return {
    labels,
    across: 'time',
    measure,
    start: grid.start - grid.step,
    end: grid.end,
    columns,
    total: undefined,
  };
}

export const SERIES_ORDERS = ['labels', 'median', 'count'] as const;

export type SeriesOrder = (typeof SERIES_ORDERS)[number];

const RANKS: Record<SeriesOrder, (distribution: Distribution) => number> = {
  labels: () => 0,
  median(distribution) {
    const median = estimateQuantile(distribution, 0.5)?.value ?? NaN;
    return Number.isNaN(median) ? Number.MAX_VALUE : median;
  },
  count: ({ total }) => -total,
};

/** A column for each series, from its last reading. */
export function acrossSeries({ labels, tracks }: TrackGroup, measure: Measure, order: SeriesOrder): Heatmap {
  const columns = tracks
    .map((track) => ({
      labels: track.labels,
      distribution: track.readings[track.readings.length - 1].distribution,
    }))
    .map((column) => ({ column, rank: RANKS[order](column.distribution) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }, i) => ({ ...column, start: i, end: i + 1 }));
  return {
    labels,
    across: 'series',
    measure,
    start: 0,
    end: columns.length,
    columns,
    total: totalOf(columns),
  };
}

/** The columns of a heatmap across series from `start` to `end`, or all if it has none there. The total stays. */
export function zoomSeries(heatmap: Heatmap, start: number, end: number): Heatmap {
  const columns = heatmap.columns.filter((column) => column.end > start && column.start < end);
  if (columns.length === 0) return heatmap;
  return { ...heatmap, columns, start: columns[0].start, end: columns[columns.length - 1].end };
}
