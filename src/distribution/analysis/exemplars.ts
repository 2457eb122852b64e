import {
  getLabel,
  labelEntries,
  labelsKey,
  METRIC_NAME,
  withoutLabels,
  type Labels,
} from '../../model/labels/labels';
import type { Exemplar, SeriesExemplars } from '../../model/metadata';
import type { Heatmap } from '../heatmap';
import { MAX_EXEMPLARS } from '../limits';
import type { ValueAxis } from '../scales/value-axis';

export interface PlacedExemplar extends Exemplar {
  /** The series that it came with. */
  readonly series: Labels;
  /** Where it belongs on the heatmap's x axis. */
  readonly x: number;
}

/** A column that comes from `increase` has lost its name. */
function histogramKey(labels: Labels): string {
  return labelsKey(withoutLabels(labels, [METRIC_NAME, 'le', 'vmrange']));
}

/** The exemplars that belong on a heatmap, largest first. `split` is the label that it was split by. */
export function exemplarsOn(
  heatmap: Heatmap,
  all: readonly SeriesExemplars[],
  split?: string,
): PlacedExemplar[] {
  const columnOf = new Map(heatmap.columns.map((column) => [histogramKey(column.labels ?? []), column]));
  const placed = all.flatMap(({ labels: series, exemplars }) => {
    if (split !== undefined && getLabel(series, split) !== getLabel(heatmap.labels, split)) return [];
    if (heatmap.across === 'time')
      return exemplars.map((exemplar) => ({ ...exemplar, series, x: exemplar.time }));
    const column = columnOf.get(histogramKey(series));
    return column ? exemplars.map((exemplar) => ({ ...exemplar, series, x: column.start + 0.5 })) : [];
  });
  return placed
    .filter(({ x, value }) => x >= heatmap.start && x <= heatmap.end && Number.isFinite(value))
    .sort((a, b) => b.value - a.value);
}

const PATCHES_ACROSS = 24;
const PATCHES_UP = 8;

/** One dot for each patch of the heatmap, from the top down, so that outliers show and the cells stay readable. */
export function thinExemplars(
  largestFirst: readonly PlacedExemplar[],
  { start, end }: Heatmap,
  axis: ValueAxis,
): PlacedExemplar[] {
  const patches = new Set<string>();
  const spread = largestFirst.filter(({ x, value }) => {
    const across = Math.floor(((x - start) / (end - start)) * PATCHES_ACROSS);
    const patch = `${across} ${Math.floor(axis.position(value) * PATCHES_UP)}`;
    return axis.contains(value) && !patches.has(patch) && patches.add(patch);
  });
  return spread.slice(0, MAX_EXEMPLARS);
}

/** The label that most likely names a trace. */
export function traceOf({ labels }: Exemplar): string | undefined {
  return labelEntries(labels).find(([name]) => /^trace[_.-]?id$/i.test(name))?.[1];
}
