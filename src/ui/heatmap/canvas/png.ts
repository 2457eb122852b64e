import { hasResets, type Heatmap } from '../../../distribution/heatmap';
import { quantileName } from '../../../distribution/text';
import { formatQuantity } from '../../../model/text/units';
import type { ChartTheme } from '../../shared/chart/chart-theme';
import { RANGE_KEYS, type Comparison } from '../heatmap-params';
import { legendOf, type Scene } from '../scene';
import { paintArrowhead } from './paint';
import { lineColor, paletteFor, rangeColors } from './palette';
import { columnSpan } from './raster';

/** All that the page shows around and over a plot's canvas. */
interface Subject {
  readonly title: string;
  readonly period: string;
  readonly heatmap: Heatmap;
  readonly scene: Scene;
  readonly threshold: number | undefined;
  readonly comparison: Comparison | undefined;
  readonly theme: ChartTheme;
}

const PAD = 14;
const TITLE = 48;
const LEGEND = 34;
const RAMP = 120;
/** Room for the legend under a small plot. */
const MIN_WIDTH = 760;

function paintLegend(
  context: CanvasRenderingContext2D,
  { heatmap, scene, threshold, theme }: Subject,
  y: number,
): void {
  const palette = paletteFor(theme);
  const { min, max, caption } = legendOf(scene);
  let x = PAD;
  const write = (text: string, gap: number) => {
    context.fillStyle = theme.textDim;
    context.fillText(text, x, y);
    x += context.measureText(text).width + gap;
  };
  const swatch = (fill: string | CanvasGradient, width: number, height: number) => {
    context.fillStyle = fill;
    context.fillRect(x, y - height / 2, width, height);
    x += width + 6;
  };
  write(min, 6);
  const ramp = context.createLinearGradient(x, 0, x + RAMP, 0);
  palette.stops.forEach((color, i) => ramp.addColorStop(i / (palette.stops.length - 1), color));
  swatch(ramp, RAMP, 8);
  write(max, 10);
  write(caption, 20);
  scene.quantiles.forEach((quantile, i) => {
    swatch(lineColor(palette, scene.quantiles, i), 14, 2);
    write(quantileName(quantile), 12);
  });
  if (threshold !== undefined && scene.axis.contains(threshold))
    write(`- - -  ${formatQuantity(threshold, scene.unit)}`, 16);
  if (!hasResets(heatmap)) return;
  context.fillStyle = theme.text;
  paintArrowhead(context, x + 4, y + 3);
  x += 14;
  write('counter reset', 0);
}

/** The threshold and the compared ranges, with the origin at the cells' top left corner. */
function paintMarks(context: CanvasRenderingContext2D, subject: Subject, { width, height }: DOMRect): void {
  const { heatmap, scene, threshold, comparison, theme } = subject;
  context.lineWidth = 1.5;
  for (const key of RANGE_KEYS) {
    const [left, right] = comparison ? columnSpan(heatmap, comparison[key]) : [0, 0];
    if (right === left) continue;
    context.strokeStyle = context.fillStyle = rangeColors(theme)[key];
    context.strokeRect(left * width, 0, (right - left) * width, height);
    context.fillText(key.toUpperCase(), left * width + 5, 11);
  }
  if (threshold === undefined || !scene.axis.contains(threshold)) return;
  context.fillStyle = theme.text;
  const y = Math.round((1 - scene.axis.position(threshold)) * height);
  for (let x = 0; x < width; x += 6) context.fillRect(x, y - 1, 3, 1);
}

/** Cut short, where a canvas would squeeze it. */
function fitted(context: CanvasRenderingContext2D, text: string, room: number): string {
  const line = text.replace(/\s+/g, ' ');
  const { width } = context.measureText(line);
  return width <= room ? line : `${line.slice(0, Math.floor((line.length * room) / width) - 2)}…`;
}

/** The plot with a title, its marks and a legend, so that the image can stand alone. `cells` lies over its cells. */
export function heatmapPng(plot: HTMLCanvasElement, cells: Element, subject: Subject): Promise<Blob | null> {
  const { title, period, theme } = subject;
  const { left, top, width, height } = plot.getBoundingClientRect();
  const ratio = plot.width / width;
  const image = document.createElement('canvas');
  const room = Math.max(width, MIN_WIDTH);
  image.width = (room + 2 * PAD) * ratio;
  image.height = (TITLE + height + LEGEND) * ratio;
  const context = image.getContext('2d');
  if (!context) return Promise.resolve(null);
  context.fillStyle = theme.background;
  context.fillRect(0, 0, image.width, image.height);
  context.scale(ratio, ratio);
  context.drawImage(plot, PAD, TITLE, width, height);
  context.textBaseline = 'middle';
  context.font = theme.font;
  context.fillStyle = theme.textDim;
  context.fillText(period, PAD, 36);
  paintLegend(context, subject, TITLE + height + LEGEND / 2 - 2);
  context.font = `600 ${theme.font.replace(/^\d+px/, '13px')}`;
  context.fillStyle = theme.text;
  context.fillText(fitted(context, title, room), PAD, 19, room);
  const area = cells.getBoundingClientRect();
  context.translate(PAD + area.left - left, TITLE + area.top - top);
  paintMarks(context, subject, area);
  return new Promise((resolve) => image.toBlob(resolve));
}
