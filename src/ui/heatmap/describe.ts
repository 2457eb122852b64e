import type { QuantileEstimate } from '../../distribution/analysis/estimates';
import type { Heatmap, Measure } from '../../distribution/heatmap';
import { formatBounds, zeroIfNear } from '../../distribution/wording';
import { formatLabels } from '../../model/labels';
import { formatCount } from '../../model/strings';
import type { TimeRange } from '../../model/time';
import { formatQuantity, type Unit } from '../../model/units';
import type { TimeZone } from '../shared/settings';
import { formatClock } from '../shared/time/clock-text';

/** `2026-03-01 14:05:00 – 14:05:30` */
export function formatPeriod({ start, end }: TimeRange, zone: TimeZone): string {
  const [from, to] = [start, end].map((time) =>
    formatClock(end - start < 2000 ? time : Math.floor(time / 1000) * 1000, zone),
  );
  const date = from.slice(0, from.indexOf(' ') + 1);
  return `${from} – ${to.startsWith(date) ? to.slice(date.length) : to}`;
}

export const TOTAL_NAMES: Record<Measure, string> = {
  rate: 'Rate',
  increase: 'Count',
  count: 'Count',
  value: 'Total',
};

export const RESET_TEXT = 'A counter was reset here, as by a restart. What it observed just before is lost.';

/** A whole count is given in full. A fraction of an observation comes from `increase`, which extrapolates. */
export function formatObservations(count: number, measure: Measure): string {
  if (measure === 'rate') return `${formatQuantity(count)}/s`;
  if (Number.isInteger(count) && count < 1e12) return formatCount(count);
  return measure === 'value' ? formatQuantity(count, 'none', 4) : `≈ ${formatQuantity(count)}`;
}

/** "2.2 s estimated; between 1 s and 2.5 s" */
export function formatEstimate({ value, bucket }: QuantileEstimate, unit: Unit): string {
  const bounds = formatBounds(bucket, unit);
  return Number.isNaN(value) ? bounds : `${formatQuantity(zeroIfNear(value), unit)} estimated; ${bounds}`;
}

/** The name of a histogram, with the label that one of its small multiples stands for. */
export function titleOf(name: string, { labels }: Heatmap): string {
  return labels.length > 0 ? `${name} ${formatLabels(labels)}` : name;
}
