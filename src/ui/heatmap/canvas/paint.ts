import { quantileByColumn } from '../../../distribution/analysis/estimates';
import type { Heatmap } from '../../../distribution/heatmap';
import type { ChartTheme } from '../../shared/chart/chart-theme';
import type { Scene } from '../scene';
import { lineColor, paletteFor } from './palette';
import { columnSpan, pixelSpan, rasterize } from './raster';

/** A canvas whose origin is the plot's top left corner. Sizes are in its own pixels. */
export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  /** Canvas pixels to a CSS pixel. */
  readonly ratio: number;
  readonly theme: ChartTheme;
}

/** Pixels run across, and levels down. */
function colorRow(
  row: Uint32Array,
  y: number,
  levels: Uint8Array,
  height: number,
  colors: Uint32Array,
): void {
  for (let x = 0, at = y; x < row.length; x++, at += height) row[x] = colors[levels[at]];
}

export function paintCells({ context, width, height, theme }: Surface, heatmap: Heatmap, scene: Scene): void {
  const levels = rasterize(heatmap, scene, width, height);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colors = paletteFor(theme).pixels;
  for (let y = 0; y < height; y++)
    colorRow(pixels.subarray(y * width, (y + 1) * width), y, levels, height, colors);
  // Through a second canvas, so that the grid shows through empty cells.
  const cells = new OffscreenCanvas(width, height);
  cells.getContext('2d')?.putImageData(image, 0, 0);
  context.drawImage(cells, 0, 0);
}

/** The total as bars to the right of the plot, on its axis. */
export function paintTotal(
  surface: Surface,
  { total }: Heatmap,
  { axis, shading }: Scene,
  reach: number,
): void {
  if (!total) return;
  const { context, width, height, ratio, theme } = surface;
  const lengths = shading.weights(total);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  const { bottoms, tops } = axis.place(total);
  const left = width + Math.round(6 * ratio);
  context.fillStyle = paletteFor(theme).bar;
  lengths.forEach((length, i) => {
    if (length === 0) return;
    const [top, end] = pixelSpan(1 - tops[i], 1 - bottoms[i], height);
    const parting = end - top >= 5 * ratio ? 1 : 0;
    context.fillRect(
      left,
      top,
      Math.max(Math.round((length / longest) * (reach - 8) * ratio), 1),
      end - top - parting,
    );
  });
}

/** A small arrowhead whose point is at `x`, `y`. */
export function paintArrowhead(context: CanvasRenderingContext2D, x: number, y: number, ratio = 1): void {
  context.fill(new Path2D(`M${x} ${y}l${-4 * ratio} ${-6 * ratio}h${8 * ratio}Z`));
}

export function paintResets({ context, width, ratio, theme }: Surface, heatmap: Heatmap): void {
  context.fillStyle = theme.text;
  for (const column of heatmap.columns.filter(({ reset }) => reset)) {
    const [left, right] = columnSpan(heatmap, column);
    paintArrowhead(context, ((left + right) / 2) * width, -ratio, ratio);
  }
}

/** A column this many CSS pixels wide gets a level stretch of line rather than a point on it. */
const WIDE_COLUMN = 14;

/** In a plot under this many CSS pixels high, lines are finer. */
const SHORT_PLOT = 220;

/** Around a line, so that it stands out on the palest cells too. */
const HALO = '#14161b';

const COLUMNS_A_PIECE = 16;

type Box = readonly [left: number, top: number, width: number, height: number];

interface QuantileShapes {
  /** In short pieces, which stroke several times faster than one long path. */
  readonly line: Path2D[];
  /** Whole pixels, which fill much faster one at a time than as a path. */
  readonly band: Box[];
  readonly rim: Box[];
}

function quantileShapes(
  { height, ratio }: Surface,
  heatmap: Heatmap,
  spans: readonly (readonly [left: number, right: number])[],
  { axis }: Scene,
  quantile: number,
) {
  const shapes: QuantileShapes = { line: [], band: [], rim: [] };
  const { columns } = heatmap;
  const estimates = quantileByColumn(columns, quantile);
  const onAxis = estimates.map((estimate) => axis.contains(estimate?.value ?? NaN));
  const follows = columns.map(
    ({ start }, i) =>
      heatmap.across === 'time' && i > 0 && onAxis[i] && onAxis[i - 1] && start === columns[i - 1].end,
  );
  let piece = new Path2D();
  let reached: readonly [x: number, y: number] = [0, 0];
  for (let i = 0, runStart = 0; i < columns.length; i++) {
    const estimate = estimates[i];
    if (!estimate) continue;
    const [left, right] = spans[i];
    const next = estimates.at(i + 1)?.bucket;
    const runsOn =
      next?.lower === estimate.bucket.lower &&
      next.upper === estimate.bucket.upper &&
      columns[i + 1].start === columns[i].end;
    if (!estimates[runStart]) runStart = i;
    if (!runsOn) {
      const span = axis.span(estimate.bucket);
      const bottom = Math.round((1 - span[0]) * height);
      const top = Math.round((1 - span[1]) * height);
      const from = spans[runStart][0];
      const tall = bottom - top >= HATCH_SPACING * ratio;
      (tall ? shapes.band : shapes.rim).push([from, top, right - from, bottom - top]);
      if (tall) for (const y of [top, bottom - 1]) shapes.rim.push([from, y, right - from, 1]);
      runStart = i + 1;
    }
    if (!onAxis[i]) continue;
    const y = (1 - axis.position(estimate.value)) * height;
    const wide = right - left >= WIDE_COLUMN * ratio;
    const middle = (left + right) / 2;
    if (!follows[i] || i % COLUMNS_A_PIECE === 0) {
      shapes.line.push((piece = new Path2D()));
      piece.moveTo(...(follows[i] ? reached : ([left, y] as const)));
    }
    if (follows[i] && wide) piece.lineTo(left, y);
    reached = [wide || !follows.at(i + 1) ? right : middle, y];
    piece.lineTo(...reached);
  }
  return shapes;
}

const HATCH_SPACING = 8;

/** Unlike a wash of colour, it leaves the cells under it their own. */
function hatching({ context, ratio }: Surface, color: string, rising: boolean): CanvasPattern | string {
  const size = Math.round(HATCH_SPACING * ratio);
  const tile = new OffscreenCanvas(size, size).getContext('2d');
  if (!tile) return color;
  tile.fillStyle = color;
  for (let i = 0; i < size; i++) tile.fillRect(i, rising ? size - 1 - i : i, Math.round(ratio), 1);
  return context.createPattern(tile.canvas, 'repeat') ?? color;
}

/** Each quantile's estimate as a line, inside a band over the bucket that holds its true value. */
export function paintQuantiles(surface: Surface, heatmap: Heatmap, scene: Scene): void {
  const { context, width, height, ratio, theme } = surface;
  const spans = heatmap.columns.map((column) => pixelSpan(...columnSpan(heatmap, column), width));
  const drawn = scene.quantiles.map((quantile, i) => ({
    ...quantileShapes(surface, heatmap, spans, scene, quantile),
    color: lineColor(paletteFor(theme), scene.quantiles, i),
  }));
  drawn.forEach(({ band, rim, color }, i) => {
    context.globalAlpha = 0.4;
    if (band.length > 0) context.fillStyle = hatching(surface, color, i % 2 === 0);
    for (const box of band) context.fillRect(...box);
    context.fillStyle = color;
    for (const box of rim) context.fillRect(...box);
  });
  const thickness = (height < SHORT_PLOT * ratio ? 1.1 : 1.6) * ratio;
  context.lineJoin = 'bevel';
  for (const { line, color } of drawn) {
    context.globalAlpha = theme.dark ? 0.6 : 0.22;
    context.strokeStyle = HALO;
    context.lineWidth = 2 * thickness;
    for (const piece of line) context.stroke(piece);
    context.globalAlpha = 1;
    context.strokeStyle = color;
    context.lineWidth = thickness;
    for (const piece of line) context.stroke(piece);
  }
}
