import type { Column, Heatmap } from '../../../distribution/heatmap';
import type { Shading } from '../../../distribution/scales/shading';
import type { Placement } from '../../../distribution/scales/value-axis';
import type { Scene } from '../scene';
import { LEVELS } from './palette';

/**
 * The pixels from one edge to another. Neighbours round their shared edge alike, so no seam shows, and whatever is
 * thinner than a pixel still gets one.
 */
export function pixelSpan(from: number, to: number, size: number): [first: number, end: number] {
  const first = Math.max(Math.min(Math.round(from * size), size - 1), 0);
  return [first, Math.min(Math.max(Math.round(to * size), first + 1), size)];
}

/** Where a column lies, from 0 to 1. */
export function columnSpan({ start, end }: Heatmap, column: Pick<Column, 'start' | 'end'>): [number, number] {
  const place = (x: number) => Math.min(Math.max((x - start) / (end - start), 0), 1);
  return [place(column.start), place(column.end)];
}

/** Columns of series that are this many pixels wide have a hairline between them. */
const PARTED_WIDTH = 6;

/** The pixel rows of each bucket of a layout. */
interface Rows {
  readonly placement: Placement;
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
}

function rowsOf(placement: Placement, height: number): Rows {
  const { bottoms, tops } = placement;
  const rows = { placement, firsts: new Int32Array(tops.length), ends: new Int32Array(tops.length) };
  for (let i = 0; i < tops.length; i++) {
    const span = pixelSpan(1 - tops[i], 1 - bottoms[i], height);
    rows.firsts[i] = span[0];
    rows.ends[i] = span[1];
  }
  return rows;
}

function fillStrip(strip: Uint8Array, values: Float64Array, { firsts, ends }: Rows, shading: Shading): void {
  strip.fill(0);
  // Neighbours are often equal, and a shade may cost a logarithm.
  let shaded = 0;
  let level = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) continue;
    if (values[i] !== shaded) level = (shading.shade((shaded = values[i])) * (LEVELS - 1) + 1.5) | 0;
    for (let y = firsts[i], end = ends[i]; y < end; y++) if (level > strip[y]) strip[y] = level;
  }
}

function mergeStrip(levels: Uint8Array, strip: Uint8Array, start: number): void {
  for (let y = 0; y < strip.length; y++) if (strip[y] > levels[start + y]) levels[start + y] = strip[y];
}

/** The palette level of each pixel, a column at a time from the left. Where cells share a pixel the strongest shows. */
export function rasterize(
  heatmap: Heatmap,
  { axis, shading }: Scene,
  width: number,
  height: number,
): Uint8Array {
  const levels = new Uint8Array(width * height);
  const strip = new Uint8Array(height);
  const parting = Number(heatmap.across === 'series' && width / heatmap.columns.length >= PARTED_WIDTH);
  let rows: Rows | undefined;
  let reached = 0;
  for (const column of heatmap.columns) {
    const placement = axis.place(column.distribution);
    if (rows?.placement !== placement) rows = rowsOf(placement, height);
    fillStrip(strip, shading.values(column), rows, shading);
    const [left, right] = pixelSpan(...columnSpan(heatmap, column), width);
    for (let x = left; x < right - parting; x++) {
      if (x < reached) mergeStrip(levels, strip, x * height);
      else levels.set(strip, x * height);
    }
    reached = Math.max(reached, right);
  }
  return levels;
}
