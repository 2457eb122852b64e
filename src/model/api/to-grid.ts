import type { NativeHistogram } from '../histogram/histogram';
import type { GridSeries, RangeResult, SampledSeries } from '../results';
import { formatTime, stepCount, type StepGrid } from '../time/time';
import { MalformedReply } from './fields';

/** Servers that read times as floating-point seconds can be off by this much. */
const ROUNDING = 1;

/** Some servers move a range onto multiples of its step, to cache it; their samples then stay where they put them. */
function answeredGrid(series: readonly SampledSeries[], asked: StepGrid): StepGrid {
  const { step } = asked;
  const time = series.find(({ times }) => times.length > 0)?.times[0] ?? asked.start;
  const offset = (((time - asked.start) % step) + step) % step;
  if (Math.min(offset, step - offset) <= ROUNDING) return asked;
  const start = asked.start + offset - step;
  return { start, end: start + (stepCount(asked) - 1) * step, step };
}

function toGridSeries({ labels, times, values, histograms }: SampledSeries, grid: StepGrid): GridSeries {
  const length = stepCount(grid);
  const placed = { labels, present: new Uint8Array(length), values: new Float64Array(length) };
  const column = histograms && new Array<NativeHistogram | undefined>(length).fill(undefined);
  for (let i = 0; i < times.length; i++) {
    const slot = Math.round((times[i] - grid.start) / grid.step);
    if (Math.abs(grid.start + slot * grid.step - times[i]) > ROUNDING)
      throw new MalformedReply(`the sample at ${formatTime(times[i])} lies between two steps`);
    if (slot < 0 || slot >= length) continue;
    placed.present[slot] = 1;
    placed.values[slot] = values[i];
    if (column) column[slot] = histograms[i];
  }
  return column ? { ...placed, histograms: column } : placed;
}

/** A range query's matrix, one slot a step. The result's grid is `asked` itself unless the server moved it. */
export function toRangeResult(series: readonly SampledSeries[], asked: StepGrid): RangeResult {
  const grid = answeredGrid(series, asked);
  const placed = series.map((one) => toGridSeries(one, grid));
  return { type: 'range', grid, series: placed.filter(({ present }) => present.includes(1)) };
}
