import { hasFixedBounds, sameEdges, type Distribution } from '../cells/distribution';
import { secondsOf, type Column, type Heatmap } from '../heatmap';
import type { ValueAxis } from './value-axis';

export interface ColorRule {
  /** Density is the count divided by the tile's height, so that a bucket split in two keeps its colour. */
  readonly by: 'count' | 'density';
  readonly scale: 'linear' | 'log';
  /** Whether each column is divided by its own total. */
  readonly normalize: boolean;
}

/** A log scale reaches down this far from the largest value; anything smaller has the faintest colour. */
const LOG_REACH = 1e-5;

function positiveExtent(values: Float64Array): [least: number, most: number] {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] > most) most = values[i];
    if (values[i] > 0 && values[i] < least) least = values[i];
  }
  return [least, most];
}

/** Turns the cells of heatmaps that share an axis into shades from 0 to 1. */
export class Shading {
  readonly rule: ColorRule;
  /** The values at shades 0 and 1. Both are zero when no cell is populated. */
  readonly least: number;
  readonly most: number;
  private readonly axis: ValueAxis;
  private readonly perSecond: boolean;
  private readonly usualHeight: number;
  private readonly logSpan: number;
  private scratch = new Float64Array(0);

  constructor(heatmaps: readonly Heatmap[], axis: ValueAxis, rule: ColorRule) {
    this.rule = rule;
    this.axis = axis;
    // Otherwise a long wait between scrapes would look like a busy time.
    this.perSecond = heatmaps[0]?.measure === 'increase';
    const heights = axis.footprint.buckets
      .map((bucket) => axis.span(bucket))
      .map(([bottom, top]) => top - bottom);
    this.usualHeight = heights.sort((a, b) => a - b)[heights.length >> 1] || 1;
    let least = Infinity;
    let most = 0;
    for (const column of heatmaps.flatMap(({ columns }) => columns)) {
      const [low, high] = positiveExtent(this.values(column));
      least = Math.min(least, low);
      most = Math.max(most, high);
    }
    this.most = most;
    this.least = rule.scale === 'linear' ? 0 : Math.min(Math.max(least, most * LOG_REACH), most / 10);
    this.logSpan = Math.log(most / this.least);
  }

  /** The number that colours each bucket; zero for one that is empty or off the axis. The next call overwrites it. */
  values(column: Column): Float64Array {
    const { distribution } = column;
    const divisor = this.rule.normalize ? distribution.total : this.perSecond ? secondsOf(column) : 1;
    if (this.scratch.length !== distribution.counts.length)
      this.scratch = new Float64Array(distribution.counts.length);
    return this.weights(distribution, divisor, this.scratch.fill(0));
  }

  /** Counts or densities, as the rule says, for the buckets that are on the axis. */
  weights(
    distribution: Distribution,
    divisor = 1,
    weights = new Float64Array(distribution.counts.length),
  ): Float64Array {
    const { counts, lower, upper } = distribution;
    const { bottoms, tops } = this.axis.place(distribution);
    const dense = this.rule.by === 'density';
    for (let i = 0; i < counts.length; i++) {
      if (counts[i] === 0) continue;
      const height = tops[i] - bottoms[i];
      if (height <= 0 && !(this.axis.contains(lower[i]) && this.axis.contains(upper[i]))) continue;
      weights[i] = (counts[i] / divisor) * (dense && height > 0 ? this.usualHeight / height : 1);
    }
    return weights;
  }

  shade(value: number): number {
    if (this.rule.scale === 'linear') return value / this.most;
    return Math.max(Math.log(value / this.least) / this.logSpan, 0);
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
const SAMPLED_COLUMNS = 128;

/** Whether a linear scale would leave most populated cells faint. */
function isSkewed(all: readonly Column[], normalize: boolean): boolean {
  const stride = Math.ceil(all.length / SAMPLED_COLUMNS);
  const columns = all.filter((_, i) => i % stride === 0);
  let most = 0;
  for (const { counts, total } of columns.map(({ distribution }) => distribution))
    for (let i = 0; i < counts.length; i++)
      if (counts[i] > 0) most = Math.max(most, counts[i] / (normalize ? total : 1));
  let balance = 0;
  for (const { counts, total } of columns.map(({ distribution }) => distribution)) {
    const faint = FAINT * most * (normalize ? total : 1);
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) balance += counts[i] < faint ? 1 : -1;
  }
  return balance > 0;
}

/** The rule that shows these heatmaps best: no stripe where a layout changes, and no series drowned by a busier one. */
export function suitableColorRule(heatmaps: readonly Heatmap[]): ColorRule {
  const columns = heatmaps.flatMap((heatmap) => heatmap.columns);
  const normalize = heatmaps[0]?.across === 'series' && columns.length > 1;
  return {
    by: layoutChanges(columns) ? 'density' : 'count',
    scale: isSkewed(columns, normalize) ? 'log' : 'linear',
    normalize,
  };
}
