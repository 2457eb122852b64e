import { memo, useMemo } from 'react';
import uPlot from 'uplot';
import type { Heatmap } from '../../distribution/heatmap';
import { MAX_NAMED_SERIES } from '../../distribution/limits';
import { ticksFor, type Tick } from '../../distribution/scales/ticks';
import { captionsOf } from '../../distribution/captions';
import { NO_LABELS } from '../../model/labels/labels';
import { plural } from '../../model/text/strings';
import { themedAxis, timeAxis, timeOptions } from '../shared/chart/axes';
import { useChartTheme, type ChartTheme } from '../shared/chart/chart-theme';
import { usePlot, type PlotSetup } from '../shared/chart/use-plot';
import { useTimeZone, type TimeZone } from '../shared/settings';
import { paintCells, paintQuantiles, paintResets, paintTotal } from './canvas/paint';
import { titleOf } from './describe';
import classes from './Heatmap.module.css';
import type { Scene } from './scene';

/** A `narrow` plot is the full one on a phone. */
export type PlotSize = 'full' | 'narrow' | 'multiple' | 'preview';

/** The CSS pixels around the cells. They are fixed, so that what lies over the canvas needs no measuring. */
export interface Margins {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
}

function seriesLabelling({ columns }: Heatmap, size: PlotSize): 'level' | 'slanted' | 'counted' {
  if (columns.length === 1) return 'counted';
  if (columns.length <= (size === 'full' ? 8 : 4)) return 'level';
  return (size === 'full' || size === 'narrow') && columns.length <= MAX_NAMED_SERIES ? 'slanted' : 'counted';
}

export function marginsOf(heatmap: Heatmap, size: PlotSize): Margins {
  const slanted = heatmap.across === 'series' && seriesLabelling(heatmap, size) === 'slanted';
  // One series has little to show across, and its bars have more.
  const alone = heatmap.across === 'series' && heatmap.columns.length === 1 && size !== 'multiple';
  if (size !== 'full') return { top: 7, right: alone ? 170 : 48, bottom: slanted ? 116 : 22, left: 60 };
  return {
    top: 8,
    right: alone ? 170 : 84,
    bottom: slanted ? 92 : heatmap.across === 'time' ? 36 : 24,
    left: 66,
  };
}

const CHARACTER_WIDTH = 6.2;
const SLANTED_CHARACTERS = 20;
const SLANTED_SPACING = 15;

/** Cut in the middle, since values often differ only at one end. */
function shorten(text: string, length: number): string {
  const characters = [...text.replace(/\s/g, ' ')];
  if (characters.length <= length) return characters.join('');
  const half = Math.max((length - 1) / 2, 1);
  return `${characters.slice(0, Math.ceil(half)).join('')}…${characters.slice(-Math.floor(half)).join('')}`;
}

function seriesAxis(heatmap: Heatmap, size: PlotSize): uPlot.Axis {
  const { start, end, columns } = heatmap;
  const labelling = seriesLabelling(heatmap, size);
  if (labelling === 'counted') {
    const order = heatmap.order === 'labels' || columns.length === 1 ? '' : `, by ${heatmap.order}`;
    // A sum has no labels but those that it was split by.
    const isSum = columns.length === 1 && columns[0].labels?.length === heatmap.labels.length;
    return {
      splits: () => [(start + end) / 2],
      values: () => [isSum ? 'All series' : plural(columns.length, 'series', 'series') + order],
    };
  }
  const texts = captionsOf(columns.map(({ labels = NO_LABELS }) => labels));
  const slanted = labelling === 'slanted';
  return {
    // Steeper where there is less room beside the last column.
    rotate: slanted ? (size === 'full' ? -40 : -65) : 0,
    splits: () => columns.map((column) => column.start + 0.5),
    values(plot) {
      const width = plot.bbox.width / uPlot.pxRatio / columns.length;
      const stride = slanted ? Math.ceil(SLANTED_SPACING / width) : 1;
      const length = slanted ? SLANTED_CHARACTERS : Math.floor((width - 6) / CHARACTER_WIDTH);
      return texts.map((text, i) => (i % stride === 0 ? shorten(text, length) : null));
    },
  };
}

/** A small plot has no room for the line of dates. */
function shortTimeAxis({ start, end }: Heatmap): uPlot.Axis {
  const minutes = (end - start) / 60_000;
  const values = minutes > 4320 ? '{MMM} {D}' : minutes > 4 ? '{HH}:{mm}' : '{HH}:{mm}:{ss}';
  return { values, space: minutes > 4320 ? 90 : 64 };
}

interface Look {
  readonly size: PlotSize;
  readonly theme: ChartTheme;
  readonly zone: TimeZone;
  readonly withResets: boolean;
}

function plotSetup(heatmap: Heatmap, scene: Scene, { size, theme, zone, withResets }: Look): PlotSetup {
  const margins = marginsOf(heatmap, size);
  const overTime = heatmap.across === 'time';
  const xAxis = overTime
    ? { ...timeAxis(theme), ...(size !== 'full' && shortTimeAxis(heatmap)) }
    : seriesAxis(heatmap, size);
  let ticks: Tick[] = [];
  const yAxis: uPlot.Axis = {
    space: 1,
    splits(plot) {
      ticks = ticksFor(
        scene.axis,
        scene.unit,
        plot.bbox.height / uPlot.pxRatio / (size === 'full' ? 17 : 21),
      );
      return ticks.map(({ position }) => position);
    },
    values: () => ticks.map(({ label }) => label),
  };
  const draw = ({ ctx: context, bbox }: uPlot) => {
    const [width, height] = [Math.round(bbox.width), Math.round(bbox.height)];
    if (width <= 0 || height <= 0) return;
    const surface = { context, width, height, ratio: uPlot.pxRatio, theme };
    context.save();
    context.translate(Math.round(bbox.left), Math.round(bbox.top));
    paintCells(surface, heatmap, scene);
    paintTotal(surface, heatmap, scene, margins.right);
    if (withResets) paintResets(surface, heatmap);
    paintQuantiles(surface, heatmap, scene);
    context.restore();
  };
  return {
    data: [
      [heatmap.start, heatmap.end],
      [0, 1],
    ],
    options: {
      ...timeOptions(zone),
      padding: [margins.top, margins.right, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      select: { show: false, left: 0, top: 0, width: 0, height: 0 },
      scales: { x: { time: overTime, range: [heatmap.start, heatmap.end] }, y: { range: [0, 1] } },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        {
          ...themedAxis(theme),
          ...xAxis,
          grid: { show: false },
          size: margins.bottom,
          border: { show: true, stroke: theme.grid, width: 1 },
        },
        { ...themedAxis(theme), ...yAxis, size: margins.left },
      ],
      hooks: { draw: [draw] },
    },
  };
}

export interface PlotProps {
  heatmap: Heatmap;
  scene: Scene;
  /** What it is a heatmap of. */
  name: string;
  size: PlotSize;
}

/** The plot alone, filling its parent. With `keysId`, the element that lists its keys, it can take the focus. */
export const HeatmapPlot = memo(function HeatmapPlot({
  heatmap,
  scene,
  name,
  size,
  keysId,
}: PlotProps & { keysId?: string }) {
  const theme = useChartTheme();
  const zone = useTimeZone();
  // A preview has no legend to say what their marks are.
  const withResets = keysId !== undefined;
  const { container } = usePlot(
    useMemo(
      () => plotSetup(heatmap, scene, { size, theme, zone, withResets }),
      [heatmap, scene, size, theme, zone, withResets],
    ),
  );
  return (
    <div
      ref={container}
      className={classes.plot}
      role="img"
      aria-label={`Heatmap of ${titleOf(name, heatmap)}, ${heatmap.across === 'time' ? 'over time' : 'a column a series'}`}
      aria-describedby={keysId}
      tabIndex={keysId ? 0 : undefined}
    />
  );
});
