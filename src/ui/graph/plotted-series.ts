import type { Labels } from '../../model/labels/labels';
import type { GridSeries } from '../../model/results';

/** A series with its place in the whole result, which gives it a colour that filtering does not change. */
interface NumberedSeries {
  readonly series: GridSeries;
  readonly number: number;
}

/** A series laid out for drawing. */
export interface PlottedSeries extends NumberedSeries {
  /** Its height at each step. NaN is a gap: no sample, or one that is not finite. */
  readonly tops: Float64Array;
  /** In a stack, where its band begins. */
  readonly bases?: Float64Array;
}

export interface PlacedExemplar {
  readonly seriesLabels: Labels;
  readonly labels: Labels;
  readonly time: number;
  readonly value: number;
}

/** A native histogram is drawn as its count of observations. */
export function valueAt({ present, values, histograms }: GridSeries, step: number): number | undefined {
  return present[step] ? (histograms?.[step]?.count ?? values[step]) : undefined;
}

export function heightsOf(series: GridSeries): Float64Array {
  const heights = new Float64Array(series.values.length);
  for (let step = 0; step < heights.length; step++) {
    const value = valueAt(series, step) ?? NaN;
    heights[step] = Number.isFinite(value) ? value : NaN;
  }
  return heights;
}

export function plotLines(shown: readonly NumberedSeries[]): PlottedSeries[] {
  return shown.map((one) => ({ ...one, tops: heightsOf(one.series) }));
}

/** Negative values stack downwards, so that no band hides another. */
export function plotStack(shown: readonly NumberedSeries[]): PlottedSeries[] {
  const steps = shown[0]?.series.values.length ?? 0;
  const above = new Float64Array(steps);
  const below = new Float64Array(steps);
  return plotLines(shown).map((line) => {
    const { tops } = line;
    const bases = new Float64Array(steps);
    // A zero stays on the side that its series was last on, or its band would sweep across the stack.
    let pile = (tops.find((value) => value > 0 || value < 0) ?? 0) < 0 ? below : above;
    for (let step = 0; step < steps; step++) {
      if (Number.isNaN(tops[step])) continue;
      if (tops[step] !== 0) pile = tops[step] < 0 ? below : above;
      bases[step] = pile[step];
      pile[step] += tops[step];
      tops[step] = pile[step];
    }
    return { ...line, bases };
  });
}

/** The least and greatest finite number; `undefined` when there is none. */
export function extentOf(columns: readonly ArrayLike<number>[]): [low: number, high: number] | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const column of columns) {
    for (let i = 0; i < column.length; i++) {
      const value = column[i];
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** The band that holds a height at a step, or else the nearest line. */
export function seriesNear(
  plotted: readonly PlottedSeries[],
  step: number,
  height: number,
): PlottedSeries | undefined {
  let nearest: PlottedSeries | undefined;
  let minDistance = Infinity;
  for (const line of plotted) {
    const top = line.tops[step];
    const base = line.bases?.[step] ?? top;
    const distance = Math.max(Math.min(top, base) - height, height - Math.max(top, base), 0);
    if (distance < minDistance) [nearest, minDistance] = [line, distance];
  }
  return nearest;
}

/** Each stretch of steps without a gap, as its first step and the step after its last. */
export function runsOf(heights: Float64Array): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (let from = 0; from < heights.length; from++) {
    if (Number.isNaN(heights[from])) continue;
    let to = from + 1;
    while (to < heights.length && !Number.isNaN(heights[to])) to++;
    runs.push([from, to]);
    from = to;
  }
  return runs;
}
