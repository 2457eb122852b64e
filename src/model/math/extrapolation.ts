import { isHistogramReset } from '../histogram/reset';
import type { SampledSeries } from '../results';
import { SECOND } from '../time/duration';
import type { TimeRange } from '../time/time';

// The arithmetic of `rate`, `increase` and `delta`. Lengths of time here are in seconds.

export type RateFunction = 'rate' | 'increase' | 'delta';

/** A gap to the window's edge that is this many usual gaps long means that the series starts or ends inside. */
const MAX_BRIDGED_GAP = 1.1;

/** How far to extend towards an edge of the window: all the way, or half a usual gap. */
export function extensionOver(gap: number, usualGap: number): number {
  return gap >= usualGap * MAX_BRIDGED_GAP ? usualGap / 2 : gap;
}

/** Whether a counter may have been zero within an extension, which is never twice the sampled time. */
export function isNearZero(firstValue: number, change: number): boolean {
  return firstValue <= 2 * change && change > 0 && firstValue >= 0;
}

/** A counter is not extended back past the time when it would have been zero. */
export function stoppedAtZero(
  extension: number,
  sampled: number,
  firstValue: number,
  change: number,
): number {
  if (!isNearZero(firstValue, change)) return extension;
  const sinceZero = sampled * (firstValue / change);
  return sinceZero < extension ? sinceZero : extension;
}

/** What the change is multiplied by. `per` is the window's length for `rate`, and otherwise 1. */
export function extrapolationFactor(sampled: number, before: number, after: number, per: number): number {
  return (sampled + before + after) / sampled / per;
}

export interface EdgeCalculation {
  /** From the outermost sample to the window's edge. */
  readonly gap: number;
  /** How much of the gap is covered. */
  readonly extension: number;
  readonly method: 'to-edge' | 'half-gap' | 'to-zero';
}

/** A result of `rate`, `increase` or `delta` and how it came about. For native histograms, of their counts. */
export interface RateCalculation {
  /** The indexes of the samples that follow a counter reset. The sample before each is added back. */
  readonly resets: readonly number[];
  /** Last minus first, with resets made up for. */
  readonly change: number;
  /** From the first sample to the last. */
  readonly sampled: number;
  readonly usualGap: number;
  readonly start: EdgeCalculation;
  readonly end: EdgeCalculation;
  /** The change over the extended time, before `rate` divides it by the window's length. */
  readonly extrapolated: number;
  readonly value: number;
}

function edge(gap: number, usualGap: number): EdgeCalculation {
  const extension = extensionOver(gap, usualGap);
  return { gap, extension, method: extension === gap ? 'to-edge' : 'half-gap' };
}

/** `series` holds the window's samples and no others. There is no result from one sample, or from mixed kinds. */
export function rateCalculation(
  name: RateFunction,
  series: Omit<SampledSeries, 'labels'>,
  range: TimeRange,
): RateCalculation | undefined {
  const { times } = series;
  const histograms = series.histograms?.filter((histogram) => histogram !== undefined) ?? [];
  const last = times.length - 1;
  if (last < 1 || (histograms.length > 0 && histograms.length <= last)) return undefined;
  const values = histograms.length > 0 ? histograms.map(({ count }) => count) : series.values;

  const resets: number[] = [];
  for (let i = 1; name !== 'delta' && i <= last; i++) {
    const reset = histograms[i]
      ? isHistogramReset(histograms[i - 1], histograms[i])
      : values[i] < values[i - 1];
    if (reset) resets.push(i);
  }
  const change = resets.reduce((sum, i) => sum + values[i - 1], values[last] - values[0]);

  const sampled = (times[last] - times[0]) / SECOND;
  const usualGap = sampled / last;
  const end = edge((range.end - times[last]) / SECOND, usualGap);
  let start = edge((times[0] - range.start) / SECOND, usualGap);
  const extension =
    name === 'delta' ? start.extension : stoppedAtZero(start.extension, sampled, values[0], change);
  if (extension < start.extension) start = { gap: start.gap, extension, method: 'to-zero' };

  const over = (per: number) => change * extrapolationFactor(sampled, extension, end.extension, per);
  const value = over(name === 'rate' ? (range.end - range.start) / SECOND : 1);
  return { resets, change, sampled, usualGap, start, end, extrapolated: over(1), value };
}
