import { formatSeries } from '../model/labels/labels';
import { Pacer } from '../model/pacer';
import { formatCsv } from '../model/text/csv';
import { formatTime } from '../model/time/time';
import { populatedBuckets } from './cells/buckets';
import type { Heatmap } from './heatmap';

/** A row a populated cell. `x` is the series, or the time at which the column ends. */
export async function heatmapCsv({ columns }: Heatmap): Promise<string> {
  const pacer = new Pacer();
  const parts = [formatCsv([['x', 'lower', 'upper', 'count']])];
  for (const { labels, end, distribution } of columns) {
    const x = labels ? formatSeries(labels) : formatTime(end);
    const populated = populatedBuckets(distribution);
    parts.push(formatCsv(populated.map(({ lower, upper, count }) => [x, lower, upper, count])));
    if (pacer.due(parts[parts.length - 1].length)) await pacer.pause();
  }
  return parts.join('');
}
