import { useMemo } from 'react';
import type { Interval } from '../../distribution/cells/distribution';
import { zoomSeries } from '../../distribution/columns';
import type { Heatmap, Measure, SeriesOrder } from '../../distribution/heatmap';
import type { AxisKind } from '../../distribution/scales/segments';
import { Shading, suitableColors, type ColorOptions } from '../../distribution/scales/shading';
import { valueAxisFor, type ValueAxis } from '../../distribution/scales/value-axis';
import { formatQuantity, type Unit } from '../../model/text/units';

/** How the user wants heatmaps drawn. Whatever is absent is chosen to suit the data. */
export interface Display extends Partial<ColorOptions> {
  readonly axis?: AxisKind;
  /** Ascending. */
  readonly quantiles?: readonly number[];
  readonly order?: SeriesOrder;
  /** The observed values zoomed to. */
  readonly values?: Interval;
  /** The columns zoomed to, where they are series. */
  readonly columns?: Interval;
}

export const DEFAULT_QUANTILES: readonly number[] = [0.5, 0.9, 0.99];

/** Heatmaps with the scales that they share. */
export interface Scene {
  readonly heatmaps: readonly Heatmap[];
  readonly axis: ValueAxis;
  readonly shading: Shading;
  readonly quantiles: readonly number[];
  readonly unit: Unit;
}

/** Finding one reads the cells, which a change of display leaves as they are. */
const knownColors = new WeakMap<readonly Heatmap[], ColorOptions>();

export function makeScene(all: readonly Heatmap[], display: Display, unit: Unit): Scene {
  const { columns } = display;
  const zoomable = columns && all.length === 1 && all[0].across === 'series';
  const heatmaps = zoomable ? [zoomSeries(all[0], columns.lower, columns.upper)] : all;
  const drawn = heatmaps.flatMap((heatmap) => heatmap.columns.map(({ distribution }) => distribution));
  const axis = valueAxisFor(drawn, display.axis, display.values);
  const suitable = knownColors.get(heatmaps) ?? suitableColors(heatmaps);
  knownColors.set(heatmaps, suitable);
  const { by = suitable.by, scale = suitable.scale, normalize = suitable.normalize } = display;
  const shading = new Shading(heatmaps, axis, { by, scale, normalize });
  return { heatmaps, axis, shading, quantiles: display.quantiles ?? DEFAULT_QUANTILES, unit };
}

/** A new scene redraws every plot, so `display` should stay the same object until it changes. */
export function useScene(heatmaps: readonly Heatmap[], display: Display, unit: Unit): Scene {
  return useMemo(() => makeScene(heatmaps, display, unit), [heatmaps, display, unit]);
}

const COLORED_BY: Record<Measure, string> = {
  rate: 'observations a second',
  increase: 'observations a second',
  count: 'observations',
  value: 'value',
};

/** The ends of the colour ramp, and what it measures. */
export function legendOf({ heatmaps, shading }: Scene): { min: string; max: string; caption: string } {
  const { by, scale, normalize } = shading.options;
  const format = (value: number) => formatQuantity(value, normalize ? 'ratio' : 'none', 2);
  const measured = normalize ? 'share of the column' : COLORED_BY[heatmaps[0]?.measure ?? 'count'];
  return {
    min: format(shading.min),
    max: format(shading.max),
    caption: `${measured}${by === 'density' ? ' ÷ cell height' : ''}${scale === 'log' ? ', log scale' : ''}`,
  };
}
