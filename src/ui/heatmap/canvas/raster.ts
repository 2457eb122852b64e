import type { Column, Heatmap } from '../../../distribution/heatmap';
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

/** The palette level of each pixel, a row at a time from the top. Where cells share a pixel the strongest shows. */
export function rasterize(
  heatmap: Heatmap,
  { axis, shading }: Scene,
  width: number,
  height: number,
): Uint8Array {
  const levels = new Uint8Array(width * height);
  const strip = new Uint8Array(height);
  for (const column of heatmap.columns) {
    const values = shading.values(column);
    const { bottoms, tops } = axis.place(column.distribution);
    strip.fill(0);
    for (let i = 0; i < values.length; i++) {
      if (values[i] === 0) continue;
      const level = 1 + Math.round(shading.shade(values[i]) * (LEVELS - 1));
      const [first, end] = pixelSpan(1 - tops[i], 1 - bottoms[i], height);
      for (let y = first; y < end; y++) if (level > strip[y]) strip[y] = level;
    }
    const [left, edge] = pixelSpan(...columnSpan(heatmap, column), width);
    const right = column.labels && width / heatmap.columns.length >= PARTED_WIDTH ? edge - 1 : edge;
    for (let y = 0; y < height; y++) {
      const level = strip[y];
      if (level === 0) continue;
      for (let at = y * width + left, end = y * width + right; at < end; at++)
        if (level > levels[at]) levels[at] = level;
    }
  }
  return levels;
}
