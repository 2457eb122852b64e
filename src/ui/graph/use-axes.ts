import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import type uPlot from 'uplot';
import type { Unit } from '../../model/text/units';
import { stepTimes, type StepGrid } from '../../model/time/time';
import { themedAxis, timeAxis, timeOptions } from '../shared/chart/axes';
import { useChartTheme } from '../shared/chart/chart-theme';
import { usePlot, type PlotSetup } from '../shared/chart/use-plot';
import { useTimeZone } from '../shared/settings';
import type { Frame } from './paint';
import { axisTicks, tickLabels } from './value-axis';

const PIXELS_A_TICK = 44;
const PIXELS_A_CHARACTER = 6.5;
const MIN_DRAG = 6;

/** The frame, with its place in the chart. */
export interface PlotArea extends Frame {
  readonly left: number;
  readonly top: number;
}

interface Axes {
  readonly grid: StepGrid;
  readonly low: number;
  readonly high: number;
  readonly unit: Unit;
  readonly onZoom?: (start: number, end: number) => void;
}

function plotArea({ bbox }: uPlot, grid: StepGrid, start: number, low: number, high: number): PlotArea {
  const [left, top, width, height] = [bbox.left, bbox.top, bbox.width, bbox.height].map(
    (pixels) => pixels / devicePixelRatio,
  );
  const x = (time: number) => ((time - start) / (grid.end - start)) * width;
  const y = (value: number) => (1 - (value - low) / (high - low)) * height;
  const valueAt = (pixel: number) => high - (pixel / height) * (high - low);
  return { left, top, width, height, xs: stepTimes(grid).map(x), x, y, valueAt };
}

/** uPlot draws the axes and takes the drag. It is given no series, because it would draw them all in one task. */
export function useAxes({ grid, low, high, unit, onZoom }: Axes) {
  const theme = useChartTheme();
  const zone = useTimeZone();
  const [area, setArea] = useState<PlotArea>();
  const zoom = useRef(onZoom);
  useLayoutEffect(() => {
    zoom.current = onZoom;
  });
  const zooms = onZoom !== undefined;

  const setup = useMemo((): PlotSetup => {
    const start = Math.min(grid.start, grid.end - grid.step);
    const valueAxis: uPlot.Axis = {
      ...themedAxis(theme),
      splits: ({ height }) => axisTicks(low, high, Math.max(Math.floor(height / PIXELS_A_TICK), 3), unit),
      // uPlot drops an axis unless one of these steps fits, and it refuses a step under 5 that has many decimals.
      incrs: [Math.max(high - low, 5)],
      space: 1,
      values: (_, ticks) => tickLabels(ticks, unit),
      size: (_, labels) =>
        14 + PIXELS_A_CHARACTER * Math.max(4, ...(labels ?? []).map((label) => label.length)),
    };
    const onSelect = (chart: uPlot) => {
      const { left, width } = chart.select;
      chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width >= MIN_DRAG) zoom.current?.(chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x'));
    };
    return {
      data: [
        [start, grid.end],
        [low, high],
      ],
      options: {
        ...timeOptions(zone),
        padding: [10, 18, 0, 0],
        legend: { show: false },
        series: [{}, { paths: () => null, points: { show: false } }],
        scales: { x: { range: [start, grid.end] }, y: { range: [low, high] } },
        axes: [timeAxis(theme), valueAxis],
        cursor: { x: false, y: false, points: { show: false }, drag: { x: zooms, setScale: false } },
        hooks: {
          setSelect: [onSelect],
          draw: [(chart) => setArea(plotArea(chart, grid, start, low, high))],
        },
      },
    };
  }, [grid, low, high, unit, theme, zone, zooms]);

  return { container: usePlot(setup).container, area };
}
