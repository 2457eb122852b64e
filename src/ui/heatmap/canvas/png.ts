import { quantileName } from '../../../distribution/wording';
import type { ChartTheme } from '../../shared/chart/chart-theme';
import { legendOf, type Scene } from '../scene';
import { lineColor, paletteFor } from './palette';

const PAD = 14;
const TITLE = 34;
const LEGEND = 34;
const RAMP = 120;

function paintLegend(context: CanvasRenderingContext2D, scene: Scene, theme: ChartTheme, y: number): void {
  const palette = paletteFor(theme);
  const { least, most, caption } = legendOf(scene);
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
  write(least, 6);
  const ramp = context.createLinearGradient(x, 0, x + RAMP, 0);
  palette.stops.forEach((color, i) => ramp.addColorStop(i / (palette.stops.length - 1), color));
  swatch(ramp, RAMP, 8);
  write(most, 10);
  write(caption, 20);
  scene.quantiles.forEach((quantile, i) => {
    swatch(lineColor(palette, scene.quantiles, i), 14, 2);
    write(quantileName(quantile), 12);
  });
}

/** The plot with a title and a legend, so that the picture can stand alone. */
export function heatmapPng(
  plot: HTMLCanvasElement,
  title: string,
  scene: Scene,
  theme: ChartTheme,
): Promise<Blob | null> {
  const [width, height] = [plot.clientWidth, plot.clientHeight];
  const ratio = plot.width / width;
  const picture = document.createElement('canvas');
  const whole = Math.max(width, 640) + 2 * PAD;
  picture.width = whole * ratio;
  picture.height = (TITLE + height + LEGEND) * ratio;
  const context = picture.getContext('2d');
  if (!context) return Promise.resolve(null);
  context.scale(ratio, ratio);
  context.fillStyle = theme.background;
  context.fillRect(0, 0, whole, TITLE + height + LEGEND);
  context.drawImage(plot, PAD, TITLE, width, height);
  context.textBaseline = 'middle';
  context.font = `600 ${theme.font.replace(/^\d+px/, '13px')}`;
  context.fillStyle = theme.text;
  context.fillText(title, PAD, TITLE / 2 + 2, whole - 2 * PAD);
  context.font = theme.font;
  paintLegend(context, scene, theme, TITLE + height + LEGEND / 2 - 2);
  return new Promise((resolve) => picture.toBlob(resolve));
}
