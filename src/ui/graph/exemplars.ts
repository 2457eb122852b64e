import { getLabel, labelEntries, type Labels } from '../../model/labels/labels';
import type { SeriesExemplars } from '../../model/metadata';
import type { RangeResult } from '../../model/results';
import type { PlacedExemplar } from './plotted-series';

/** Whether a result's series could have been made from a stored one: no label that both have differs. */
function feeds(stored: Labels, drawn: Labels): boolean {
  return labelEntries(drawn).every(([name, value]) => [value, ''].includes(getLabel(stored, name)));
}

/** The exemplars to mark. When only some series are shown, those of the others are left out. */
export function exemplarsFor(
  found: readonly SeriesExemplars[],
  { series, grid }: RangeResult,
  shown: readonly number[],
): PlacedExemplar[] {
  return found
    .filter(
      ({ labels }) => shown.length === series.length || shown.some((i) => feeds(labels, series[i].labels)),
    )
    .flatMap(({ labels, exemplars }) => exemplars.map((exemplar) => ({ ...exemplar, seriesLabels: labels })))
    .filter(({ time, value }) => time >= grid.start && time <= grid.end && Number.isFinite(value));
}
