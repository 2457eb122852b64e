import uPlot from 'uplot';
import type { TimeZone } from '../settings';
import type { ChartTheme } from './chart-theme';

export function themedAxis(theme: ChartTheme): uPlot.Axis {
  return {
    stroke: theme.textDim,
    font: theme.font,
    grid: { stroke: theme.grid, width: 1 },
    ticks: { show: false },
    gap: 6,
  };
}

const DATE = '\n{MMM} {D}';
const FULL_DATE = '\n{MMM} {D}, {YYYY}';

/** By tick spacing in milliseconds: the usual text, then what is added where the year, month, day … changes. */
const TIME_TICKS = [
  [31_536e6, '{YYYY}', null, null, null, null, null, null, 1],
  [2_419_200e3, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [86_400e3, '{MMM} {D}', '\n{YYYY}', null, null, null, null, null, 1],
  [60e3, '{HH}:{mm}', FULL_DATE, null, DATE, null, null, null, 1],
  [1e3, '{HH}:{mm}:{ss}', FULL_DATE, null, DATE, null, null, null, 1],
  [1, '{HH}:{mm}:{ss}.{fff}', FULL_DATE, null, DATE, null, null, null, 1],
];

export function timeAxis(theme: ChartTheme): uPlot.Axis {
  return { ...themedAxis(theme), values: TIME_TICKS, space: 80, size: 36 };
}

/** Makes a chart read its x values as milliseconds and label them in the given zone. */
export function timeOptions(zone: TimeZone): Pick<uPlot.Options, 'ms' | 'tzDate'> {
  return {
    ms: 1,
    tzDate: (time) => (zone === 'utc' ? uPlot.tzDate(new Date(time), 'Etc/UTC') : new Date(time)),
  };
}
