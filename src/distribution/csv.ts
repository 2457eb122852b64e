import { formatCsv } from '../model/csv';
import { formatSeries } from '../model/labels';
import { formatTime } from '../model/time';
import type { Heatmap } from './heatmap';

function* rows({ columns }: Heatmap): Iterable<(string | number)[]> {
  yield ['x', 'lower', 'upper', 'count'];
  for (const { labels, end, distribution } of columns) {
    const x = labels ? formatSeries(labels) : formatTime(end);
    const { lower, upper, counts } = distribution;
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) yield [x, lower[i], upper[i], counts[i]];
  }
}

/** A row a populated cell. `x` is the series, or the time at which the column ends. */
export function heatmapCsv(heatmap: Heatmap): string {
  return formatCsv(rows(heatmap));
}
