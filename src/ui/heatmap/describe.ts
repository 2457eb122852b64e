import type { QuantileEstimate } from '../../distribution/analysis/estimates';
import { isUndercounted, type Distribution } from '../../distribution/cells/distribution';
import type { Heatmap, TotalMeasure } from '../../distribution/heatmap';
import { formatBounds, formatEdge, formatObservations, zeroIfNear } from '../../distribution/text';
import { formatLabels } from '../../model/labels/labels';
import { formatQuantity, type Unit } from '../../model/text/units';
import type { TimeRange } from '../../model/time/time';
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

export const TOTAL_NAMES: Record<TotalMeasure, string> = {
  rate: 'Rate',
  increase: 'Count',
  count: 'Count',
  value: 'Total',
  mean: 'Column mean',
};

export const RESET_TEXT = 'A counter was reset here, as by a restart. What it observed just before is lost.';

export function formatTotal(distribution: Distribution, measure: TotalMeasure): string {
  return `${isUndercounted(distribution) ? 'at least ' : ''}${formatObservations(distribution.total, measure)}`;
}

interface EstimateWords {
  /** What to show first: the estimate, or the bound that it is `above`. Nothing if the one bucket is all values. */
  readonly figure: number | undefined;
  /** In the `+Inf` bucket `histogram_quantile` gives the bound below, which the true value is known not to be. */
  readonly above: boolean;
  readonly remark: string;
}

export function estimateWords({ value, bucket }: QuantileEstimate, unit: Unit): EstimateWords {
  const remark = formatBounds(bucket, unit);
  if (Number.isNaN(value) || (bucket.lower === -Infinity && bucket.upper === Infinity))
    return { figure: undefined, above: false, remark };
  if (bucket.upper < Infinity) return { figure: zeroIfNear(value), above: false, remark };
  return { figure: bucket.lower, above: true, remark: `histogram_quantile gives ${formatEdge(value, unit)}` };
}

/** "2.2 s estimated; between 1 s and 2.5 s", or "> 10 s; histogram_quantile gives 10 s" */
export function formatEstimate(estimate: QuantileEstimate, unit: Unit): string {
  const { figure, above, remark } = estimateWords(estimate, unit);
  if (figure === undefined) return remark;
  return above
    ? `> ${formatEdge(figure, unit)}; ${remark}`
    : `${formatQuantity(figure, unit)} estimated; ${remark}`;
}

/** The name of a histogram, with the label that one of its small multiples stands for. */
export function titleOf(name: string, { labels }: Heatmap): string {
  return labels.length > 0 ? `${name} ${formatLabels(labels)}` : name;
}
