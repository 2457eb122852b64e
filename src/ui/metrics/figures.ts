import { formatCount } from '../../model/strings';

/** Only all is 100%, and only nothing is 0%. */
export function formatShare(part: number, whole: number): string {
  if (part === 0) return '0%';
  const percent = (100 * part) / whole;
  if (percent < 0.1) return '<0.1%';
  if (percent > 99.5 && part < whole) return '>99%';
  return `${percent.toFixed(percent < 10 ? 1 : 0)}%`;
}

/** A count that may lack the members which a server's statistics left out. */
export function formatSeriesCount({ series, isCounted }: { series: number; isCounted: boolean }): string {
  if (isCounted) return formatCount(series);
  return series > 0 ? `≥ ${formatCount(series)}` : '';
}
