import { useComputedColorScheme } from '@mantine/core';

/** A canvas cannot read CSS variables, so these repeat the ones in `tokens.css` that charts need. */
export interface ChartTheme {
  readonly dark: boolean;
  readonly background: string;
  readonly text: string;
  readonly textDim: string;
  readonly grid: string;
  readonly accent: string;
  readonly font: string;
  /** Colours for series, in the order to use them. */
  readonly series: readonly string[];
}

const font = '11px Inter, system-ui, sans-serif';

const LIGHT: ChartTheme = {
  dark: false,
  background: '#ffffff',
  text: '#1c2128',
  textDim: '#59626e',
  grid: '#eceef1',
  accent: '#3558d4',
  font,
  series: [
    '#2f6fde',
    '#e0720b',
    '#12996b',
    '#d13f6f',
    '#8657d6',
    '#0b98b8',
    '#a68a00',
    '#8c5a3c',
    '#c04bc0',
    '#66717f',
  ],
};

const DARK: ChartTheme = {
  dark: true,
  background: '#181b21',
  text: '#e3e6eb',
  textDim: '#9ea7b3',
  grid: '#262a32',
  accent: '#8ba4ff',
  font,
  series: [
    '#6ea2ff',
    '#ffa04d',
    '#41cf9a',
    '#ff7fa4',
    '#b596ff',
    '#4cc9e6',
    '#e3c93e',
    '#c9987a',
    '#ea8bea',
    '#a3adba',
  ],
};

export function useChartTheme(): ChartTheme {
  return useComputedColorScheme('light', { getInitialValueInEffect: false }) === 'dark' ? DARK : LIGHT;
}
