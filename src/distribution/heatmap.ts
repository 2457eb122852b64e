import { formatSeries, type Labels } from '../model/labels/labels';
import { Pacer } from '../model/pacer';
import { formatCsv } from '../model/text/csv';
import { SECOND } from '../model/time/duration';
import { formatTime, type TimeRange } from '../model/time/time';
import { populatedBuckets, type Distribution } from './cells/distribution';

/**
 * What a cell's number is: observations a second; observations made between two scrapes; observations so far, or
 * those that a gauge histogram holds; or whatever a user's own query gave.
 */
export type Measure = 'rate' | 'increase' | 'count' | 'value';

/** What a total is a number of. Values over time cannot be added up, so theirs is the `mean` of the columns. */
export type TotalMeasure = Measure | 'mean';

export const SERIES_ORDERS = ['labels', 'median', 'count'] as const;

export type SeriesOrder = (typeof SERIES_ORDERS)[number];

/** Over time, a column covers (start, end]. Across series, column `i` covers `i` to `i + 1`. */
export interface Column {
  readonly start: number;
  readonly end: number;
  readonly distribution: Distribution;
  /** The series, where columns are series. */
  readonly labels?: Labels;
  /** Whether a counter was reset in it, so that what it observed just before is lost. */
  readonly reset?: boolean;
}

export interface Heatmap {
  /** The label that it was split by, with its value; none when it is the whole. */
  readonly labels: Labels;
  readonly across: 'time' | 'series';
  /** Of the columns, where they are series. */
  readonly order?: SeriesOrder;
  readonly measure: Measure;
  /** How far back the rate in each column looks, where that is known. */
  readonly rateWindow?: number;
  /** The x axis's ends. */
  readonly start: number;
  readonly end: number;
  /** They ascend and do not overlap. A gap has none. */
  readonly columns: readonly Column[];
  /** Observations that are known to have been made, but not in which column. They count in `total`. */
  readonly undrawn?: readonly Column[];
  /** Everything on the x axis in one distribution. */
  readonly total: Distribution | undefined;
}

export function secondsOf({ start, end }: TimeRange): number {
  return (end - start) / SECOND;
}

export function hasResets({ columns }: Heatmap): boolean {
  return columns.some(({ reset }) => reset);
}

/** The index of the first column that ends at or after `x`. */
function firstColumnReaching(columns: readonly Column[], x: number): number {
  let low = 0;
  let high = columns.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle].end < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the column at `x`, or -1 in a gap. */
export function columnIndexAt(columns: readonly Column[], x: number): number {
  const index = firstColumnReaching(columns, x);
  return columns[index]?.start < x ? index : -1;
}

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
