import { useMemo } from 'react';
import type { Interval } from '../../distribution/cells/distribution';
import { columnIndexAt, SERIES_ORDERS, type Column, type Heatmap } from '../../distribution/heatmap';
import { AXIS_KINDS } from '../../distribution/scales/segments';
import { parseQuantiles } from '../../distribution/text';
import { formatLabels, getLabel, METRIC_NAME, withLabel } from '../../model/labels/labels';
import { formatFloat, parseFloatText } from '../../model/text/numbers';
import { SECOND } from '../../model/time/duration';
import { parseTime, type TimeRange } from '../../model/time/time';
import type { ParamChanges } from '../shared/link';
import type { NavigateOptions } from '../shared/route';
import type { Display } from './scene';

/** What the panels beside the heatmaps describe: all of them, one of them, or one of its columns. */
export interface Focus {
  readonly heatmap?: Heatmap;
  readonly column?: Column;
}

function columnText({ labels, end }: Column): string {
  return labels ? formatLabels(withLabel(labels, METRIC_NAME, '')) : String(end / SECOND);
}

function findColumn({ across, columns }: Heatmap, text: string): Column | undefined {
  if (across === 'series') return columns.find((column) => columnText(column) === text);
  return columns[columnIndexAt(columns, parseTime(text) ?? NaN)];
}

/** `panel` is a value of the label that the view is split by, and `at` a time or a series. */
export function readFocus(
  params: URLSearchParams,
  heatmaps: readonly Heatmap[],
  split: string | undefined,
): Focus {
  const heatmap = heatmaps.find(
    ({ labels }) => split === undefined || getLabel(labels, split) === params.get('panel'),
  );
  const at = params.get('at');
  const column = heatmap && at !== null ? findColumn(heatmap, at) : undefined;
  return column || split !== undefined ? { heatmap, column } : {};
}

export function focusParams({ heatmap, column }: Focus, split?: string): ParamChanges {
  return {
    panel: heatmap && split !== undefined ? getLabel(heatmap.labels, split) : undefined,
    at: column && columnText(column),
  };
}

/** What was selected or zoomed to among the series means nothing among others. */
export const OTHER_SERIES: ParamChanges = { ...focusParams({}), columns: undefined };

/** A heatmap's share of a link: the whole of the Histograms page's, or a part of a query panel's. */
export interface HeatmapLink {
  readonly params: URLSearchParams;
  readonly update: (changes: ParamChanges, options?: NavigateOptions) => void;
}

// A value in a link that makes no sense is left unset.

function oneAmong<Value extends string>(options: readonly Value[], text: string | null): Value | undefined {
  return options.find((option) => option === text);
}

export function readFlag(text: string | null): boolean | undefined {
  return text === '1' ? true : text === '0' ? false : undefined;
}

function readFinite(text: string | null): number | undefined {
  const number = parseFloatText(text ?? '');
  return Number.isFinite(number) ? number : undefined;
}

/** `0.1_2.5`: an underscore needs no escaping in a link, and is in no number. */
function readInterval(text: string | null): Interval | undefined {
  const [lower = NaN, upper = NaN] = (text ?? '').split('_').map(parseFloatText);
  return lower < upper ? { lower, upper } : undefined;
}

function intervalText({ lower, upper }: Interval): string {
  return `${formatFloat(lower)}_${formatFloat(upper)}`;
}

const DISPLAY_PARAMS: Record<keyof Display, string> = {
  axis: 'axis',
  by: 'color',
  scale: 'color_scale',
  normalize: 'normalize',
  quantiles: 'quantiles',
  order: 'order',
  values: 'values',
  columns: 'columns',
};

export function readDisplay(params: URLSearchParams): Display {
  const get = (key: keyof Display) => params.get(DISPLAY_PARAMS[key]);
  const quantiles = get('quantiles');
  return {
    axis: oneAmong(AXIS_KINDS, get('axis')),
    by: oneAmong(['count', 'density'], get('by')),
    scale: oneAmong(['linear', 'log'], get('scale')),
    normalize: readFlag(get('normalize')),
    quantiles: quantiles === null ? undefined : parseQuantiles(quantiles),
    order: oneAmong(SERIES_ORDERS, get('order')),
    values: readInterval(get('values')),
    columns: readInterval(get('columns')),
  };
}

/** The same object until one of its own parameters changes. */
export function useDisplay(params: URLSearchParams): Display {
  const names = Object.values(DISPLAY_PARAMS);
  const own = new URLSearchParams([...params].filter(([name]) => names.includes(name))).toString();
  return useMemo(() => readDisplay(new URLSearchParams(own)), [own]);
}

function displayText(value: Display[keyof Display]): string | undefined {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value !== 'object') return value;
  return 'lower' in value ? intervalText(value) : value.join(' ');
}

export function displayParams(changes: Display): ParamChanges {
  const keys = Object.keys(changes) as (keyof Display)[];
  return Object.fromEntries(keys.map((key) => [DISPLAY_PARAMS[key], displayText(changes[key])]));
}

const DEFAULT_OBJECTIVE = 0.99;

function readPeriod(text: string | null): TimeRange | undefined {
  const seconds = readInterval(text);
  if (!seconds || !Number.isFinite(seconds.upper - seconds.lower)) return undefined;
  return { start: Math.round(seconds.lower * SECOND), end: Math.round(seconds.upper * SECOND) };
}

export function periodText({ start, end }: TimeRange): string {
  const precision = end - start >= 10 * SECOND ? SECOND : 1;
  const [lower, upper] = [start, end].map((time) => (Math.round(time / precision) * precision) / SECOND);
  return intervalText({ lower, upper });
}

export interface Comparison {
  readonly a: TimeRange;
  readonly b: TimeRange;
}

export const RANGE_KEYS = ['a', 'b'] as const;

export function readComparison(params: URLSearchParams): Comparison | undefined {
  const [a, b] = [readPeriod(params.get('a')), readPeriod(params.get('b'))];
  return a && b && { a, b };
}

export function readSlo(params: URLSearchParams): { threshold: number | undefined; objective: number } {
  const objective = readFinite(params.get('objective')) ?? 0;
  return {
    threshold: readFinite(params.get('threshold')),
    objective: objective > 0 && objective < 1 ? objective : DEFAULT_OBJECTIVE,
  };
}
