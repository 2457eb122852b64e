import { Pacer } from '../../model/pacer';
import type { ChartTheme } from '../shared/chart/chart-theme';
import { runsOf, type PlacedExemplar, type PlottedSeries } from './plotted-series';

/** Where times and values lie in the plot area, in CSS pixels. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  /** By step. */
  readonly xs: Float64Array;
  x(time: number): number;
  y(value: number): number;
  valueAt(y: number): number;
}

/** Past this many lines each is one device pixel wide, which is several times quicker to draw. */
const MAX_THICK_LINES = 30;
const POINTS_BETWEEN_FLUSHES = 4_000;
const EXEMPLAR_RADIUS = 4;

export function colorOf(number: number, { series }: ChartTheme): string {
  return series[number % series.length];
}

/** Clears a canvas and sizes it to the frame, to be drawn on in CSS pixels. */
export function freshContext(canvas: HTMLCanvasElement, frame: Frame): CanvasRenderingContext2D {
  canvas.width = Math.max(Math.round(frame.width * devicePixelRatio), 1);
  canvas.height = Math.max(Math.round(frame.height * devicePixelRatio), 1);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser would not provide a canvas for the graph.');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = 'bevel';
  return context;
}

interface Pen {
  readonly color: string;
  /** Zero leaves a band without an edge. */
  readonly width: number;
  readonly bandOpacity: number;
}

export function paintSeries(
  context: CanvasRenderingContext2D,
  frame: Frame,
  line: PlottedSeries,
  pen: Pen,
): void {
  const { xs, y } = frame;
  const { tops, bases } = line;
  context.strokeStyle = context.fillStyle = pen.color;
  context.lineWidth = pen.width;
  for (const [from, to] of runsOf(tops)) {
    context.beginPath();
    if (to - from === 1) {
      context.arc(xs[from], y(tops[from]), pen.width + 1, 0, 2 * Math.PI);
      context.fill();
      continue;
    }
    for (let step = from; step < to; step++) context.lineTo(xs[step], y(tops[step]));
    if (pen.width > 0) context.stroke();
    if (!bases) continue;
    for (let step = to - 1; step >= from; step--) context.lineTo(xs[step], y(bases[step]));
    context.globalAlpha = pen.bandOpacity;
    context.fill();
    context.globalAlpha = 1;
  }
}

/** Draws in slices of time, so that thousands of series never hold the page up. */
export async function paintAll(
  context: CanvasRenderingContext2D,
  frame: Frame,
  plotted: readonly PlottedSeries[],
  theme: ChartTheme,
  signal: AbortSignal,
): Promise<void> {
  const pacer = new Pacer(signal);
  const few = plotted.length <= MAX_THICK_LINES;
  let points = 0;
  for (const line of plotted) {
    const width = few ? 1.5 : line.bases ? 0 : 1 / devicePixelRatio;
    const color = colorOf(line.number, theme);
    paintSeries(context, frame, line, { color, width, bandOpacity: few ? 0.35 : 0.75 });
    points += line.tops.length;
    if (points < POINTS_BETWEEN_FLUSHES) continue;
    // A canvas only records commands until it is read; reading now lets the pacer see what they cost.
    context.getImageData(0, 0, 1, 1);
    if (pacer.due(points)) await pacer.pause();
    points = 0;
  }
}

/** One exemplar for each patch of the plot that a marker would cover. */
export function spreadExemplars(exemplars: readonly PlacedExemplar[], frame: Frame): PlacedExemplar[] {
  const patch = (pixel: number) => Math.round(pixel / (3 * EXEMPLAR_RADIUS));
  const byPatch = new Map<string, PlacedExemplar>();
  for (const exemplar of exemplars) {
    byPatch.set(`${patch(frame.x(exemplar.time))} ${patch(frame.y(exemplar.value))}`, exemplar);
  }
  return [...byPatch.values()].sort((a, b) => a.time - b.time);
}

export function paintExemplars(
  context: CanvasRenderingContext2D,
  frame: Frame,
  exemplars: readonly PlacedExemplar[],
  theme: ChartTheme,
): void {
  context.fillStyle = theme.textDim;
  context.strokeStyle = theme.background;
  context.lineWidth = 1;
  for (const { time, value } of exemplars) {
    const [x, y] = [frame.x(time), frame.y(value)];
    context.beginPath();
    context.moveTo(x - EXEMPLAR_RADIUS, y);
    context.lineTo(x, y - EXEMPLAR_RADIUS);
    context.lineTo(x + EXEMPLAR_RADIUS, y);
    context.lineTo(x, y + EXEMPLAR_RADIUS);
    context.closePath();
    context.fill();
    context.stroke();
  }
}
