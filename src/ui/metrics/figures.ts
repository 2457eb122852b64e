import type { SeriesCount } from '../../metrics/families';
import { formatCount } from '../../model/text/strings';

/** Only all is 100%, and only nothing is 0%. */
export function formatPercentOf(part: number, whole: number): string {
  if (part === 0) return '0%';
  const percent = (100 * part) / whole;
  if (percent < 0.1) return '<0.1%';
  if (percent >= 99.5 && part < whole) return '>99%';
  return `${percent.toFixed(percent < 9.95 ? 1 : 0)}%`;
}

export function formatSeriesCount({ series, isCounted }: SeriesCount): string {
  if (isCounted) return formatCount(series);
  return series > 0 ? `≥ ${formatCount(series)}` : '';
}
