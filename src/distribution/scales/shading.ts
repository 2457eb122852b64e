import { median } from '../../model/collections';
import { hasFixedBounds, sameEdges, type Distribution } from '../cells/distribution';
import { secondsOf, type Column, type Heatmap } from '../heatmap';
import type { ValueAxis } from './value-axis';

export interface ColorOptions {
  /** Density is the count divided by the cell's height, so that a bucket split in two keeps its colour. */
  readonly by: 'count' | 'density';
  readonly scale: 'linear' | 'log';
  /** Whether each column is divided by its own total. */
  readonly normalize: boolean;
}

/** A log scale reaches down this far from the largest value; anything smaller has the faintest colour. */
const LOG_REACH = 1e-5;

function positiveExtent(values: Float64Array): [min: number, max: number] {
  let min = Infinity;
  let max = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] > max) max = values[i];
    if (values[i] > 0 && values[i] < min) min = values[i];
  }
  return [min, max];
}

/** Turns the cells of heatmaps that share an axis into shades from 0 to 1. */
export class Shading {
  readonly options: ColorOptions;
  /** The values at shades 0 and 1. Both are zero when no cell is populated. */
  readonly min: number;
  readonly max: number;
  private readonly axis: ValueAxis;
  private readonly perSecond: boolean;
  private readonly usualHeight: number;
  private readonly logSpan: number;
  private scratch = new Float64Array(0);

  constructor(heatmaps: readonly Heatmap[], axis: ValueAxis, options: ColorOptions) {
    this.options = options;
    this.axis = axis;
    // Otherwise a long wait between scrapes would look like a busy time.
    this.perSecond = heatmaps[0]?.measure === 'increase';
    const heights = axis.domain.buckets
      .map((bucket) => axis.span(bucket))
      .map(([bottom, top]) => top - bottom);
    this.usualHeight = median(heights) || 1;
    let min = Infinity;
    let max = 0;
    for (const column of heatmaps.flatMap(({ columns }) => columns)) {
      const [low, high] = positiveExtent(this.values(column));
      min = Math.min(min, low);
      max = Math.max(max, high);
    }
    this.max = max;
    this.min = options.scale === 'linear' ? 0 : Math.min(Math.max(min, max * LOG_REACH), max / 10);
    this.logSpan = Math.log(max / this.min);
  }

  /** The number that colours each bucket; zero for one that is empty or off the axis. The next call overwrites it. */
  values(column: Column): Float64Array {
    const { distribution } = column;
    const divisor = this.options.normalize ? distribution.total : this.perSecond ? secondsOf(column) : 1;
    if (this.scratch.length !== distribution.counts.length)
      this.scratch = new Float64Array(distribution.counts.length);
    return this.weights(distribution, divisor, this.scratch.fill(0));
  }

  /** Counts or densities, as the options say, for the buckets that are on the axis. */
  weights(
    distribution: Distribution,
    divisor = 1,
    weights = new Float64Array(distribution.counts.length),
  ): Float64Array {
    const { counts, lower, upper } = distribution;
    const { bottoms, tops } = this.axis.place(distribution);
    const dense = this.options.by === 'density';
    for (let i = 0; i < counts.length; i++) {
      if (counts[i] === 0) continue;
      const height = tops[i] - bottoms[i];
      if (height <= 0 && !(this.axis.contains(lower[i]) && this.axis.contains(upper[i]))) continue;
      weights[i] = (counts[i] / divisor) * (dense && height > 0 ? this.usualHeight / height : 1);
    }
    return weights;
  }

  shade(value: number): number {
    if (this.options.scale === 'linear') return value / this.max;
    return Math.max(Math.log(value / this.min) / this.logSpan, 0);
  }
}

/** Whether columns cut the same values into buckets of different sizes. */
function layoutChanges(columns: readonly Column[]): boolean {
  const [first, ...others] = columns.map((column) => column.distribution).filter(({ total }) => total > 0);
  return others.some((other) =>
    hasFixedBounds(other)
      ? !sameEdges(other.upper, first.upper)
      : other.native?.schema !== first.native?.schema,
  );
}

/** On a linear scale, a cell under this share of the largest looks the same as one that is nearly empty. */
const FAINT = 0.03;
const MAX_COLUMNS_READ = 128;

/** Whether a linear scale would leave most populated cells faint. */
function isSkewed(all: readonly Column[], normalize: boolean): boolean {
  const stride = Math.ceil(all.length / MAX_COLUMNS_READ);
  const columns = all.filter((_, i) => i % stride === 0);
  let max = 0;
  for (const { counts, total } of columns.map(({ distribution }) => distribution))
    for (let i = 0; i < counts.length; i++)
      if (counts[i] > 0) max = Math.max(max, counts[i] / (normalize ? total : 1));
  let balance = 0;
  for (const { counts, total } of columns.map(({ distribution }) => distribution)) {
    const faint = FAINT * max * (normalize ? total : 1);
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) balance += counts[i] < faint ? 1 : -1;
  }
  return balance > 0;
}

/** The colours that show these heatmaps best: no stripe where a layout changes, and no series drowned by a busier one. */
export function suitableColors(heatmaps: readonly Heatmap[]): ColorOptions {
  const columns = heatmaps.flatMap((heatmap) => heatmap.columns);
  const normalize = heatmaps[0]?.across === 'series' && columns.length > 1;
  return {
    by: layoutChanges(columns) ? 'density' : 'count',
    scale: isSkewed(columns, normalize) ? 'log' : 'linear',
    normalize,
  };
}
