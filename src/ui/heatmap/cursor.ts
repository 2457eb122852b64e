import { bucketAt, type Distribution, type Interval } from '../../distribution/cells/distribution';
import { columnIndexAt, type Heatmap } from '../../distribution/heatmap';
import type { ValueAxis } from '../../distribution/scales/value-axis';
import { countBelow } from '../../model/collections';
import { columnSpan } from './canvas/raster';

/** A place in the plot, from 0 to 1 across and up. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A cell by its indexes. `bucket` is -1 where the column has none. */
export interface Cell {
  readonly column: number;
  readonly bucket: number;
}

/** A stretch being marked out, from 0 to 1 along one axis. */
export interface Sweep {
  readonly along: 'x' | 'y';
  readonly from: number;
  readonly to: number;
}

export function xAt({ start, end }: Heatmap, across: number): number {
  return start + across * (end - start);
}

/** The bucket at a position on the axis, or -1. */
export function bucketIndexAt(axis: ValueAxis, distribution: Distribution, position: number): number {
  const { bottoms, tops } = axis.place(distribution);
  const bucket = countBelow(tops, Math.max(position, Number.MIN_VALUE));
  return bottoms[bucket] <= position ? bucket : -1;
}

export function cellAt(heatmap: Heatmap, axis: ValueAxis, { x, y }: Point): Cell | undefined {
  const column = columnIndexAt(heatmap.columns, xAt(heatmap, x));
  return column < 0
    ? undefined
    : { column, bucket: bucketIndexAt(axis, heatmap.columns[column].distribution, y) };
}

function bucketsOnAxis(heatmap: Heatmap, axis: ValueAxis, column: number): number[] {
  const { bottoms, tops } = axis.place(heatmap.columns[column].distribution);
  return [...tops.keys()].filter((i) => tops[i] > bottoms[i]);
}

/** Where the keyboard starts: the fullest cell of the latest time, or of the first series. */
export function firstCell(heatmap: Heatmap, axis: ValueAxis): Cell | undefined {
  const column = heatmap.across === 'time' ? heatmap.columns.length - 1 : 0;
  const counts = heatmap.columns.at(column)?.distribution.counts;
  if (!counts) return undefined;
  const [bucket = -1] = bucketsOnAxis(heatmap, axis, column).sort((a, b) => counts[b] - counts[a]);
  return { column, bucket };
}

const COLUMN_MOVES = new Map([
  ['ArrowLeft', -1],
  ['ArrowRight', 1],
  ['PageUp', -10],
  ['PageDown', 10],
  ['Home', -Infinity],
  ['End', Infinity],
]);

/** The cell that a key leads to; nothing for a key that moves nothing. */
export function moveCell(heatmap: Heatmap, axis: ValueAxis, from: Cell, key: string): Cell | undefined {
  if (key === 'ArrowUp' || key === 'ArrowDown') {
    const buckets = bucketsOnAxis(heatmap, axis, from.column);
    const next =
      key === 'ArrowUp' ? buckets.find((i) => i > from.bucket) : buckets.findLast((i) => i < from.bucket);
    return { ...from, bucket: next ?? from.bucket };
  }
  const move = COLUMN_MOVES.get(key);
  if (move === undefined) return undefined;
  const middle = (column: number, bucket: number) => {
    const { bottoms, tops } = axis.place(heatmap.columns[column].distribution);
    return (bottoms[bucket] + tops[bucket]) / 2 || 0;
  };
  const column = Math.min(Math.max(from.column + move, 0), heatmap.columns.length - 1);
  const distance = (bucket: number) => Math.abs(middle(column, bucket) - middle(from.column, from.bucket));
  const [bucket = -1] = bucketsOnAxis(heatmap, axis, column).sort((a, b) => distance(a) - distance(b));
  return { column, bucket };
}

/** The stretch that some cells take up along one axis. */
export function sweepOver(
  heatmap: Heatmap,
  axis: ValueAxis,
  along: Sweep['along'],
  cells: readonly Cell[],
): Sweep | undefined {
  const ends = cells.flatMap(({ column: index, bucket }) => {
    const column = heatmap.columns[index];
    if (along === 'x') return columnSpan(heatmap, column);
    return bucket < 0 ? [] : axis.span(bucketAt(column.distribution, bucket));
  });
  return ends.length > 0 ? { along, from: Math.min(...ends), to: Math.max(...ends) } : undefined;
}

/** Far less than a pixel, and enough that rounding cannot take in the bucket beyond an edge. */
const INSET = 1e-6;

export function sweptValues(axis: ValueAxis, from: number, to: number): Interval {
  return { lower: axis.valueAt(from + INSET), upper: axis.valueAt(to - INSET) };
}
