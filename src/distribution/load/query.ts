import { equalMatcher, type Matcher } from '../../model/labels/matchers';
import { formatFloat } from '../../model/text/numbers';
import { formatDuration, SECOND } from '../../model/time/duration';
import { printAggregation, printClause, printSelector } from '../../promql/print';
import type { BucketForm } from '../cells/histogram-series';

/** How a distribution is got from a histogram's series, in terms that can be written as PromQL. */
export interface HistogramQuery {
  readonly form: BucketForm;
  /** With the metric's name. */
  readonly matchers: readonly Matcher[];
  /** Without it, the samples are taken as they are. */
  readonly over?: {
    readonly func: 'rate' | 'irate' | 'increase' | 'last_over_time';
    readonly window: number;
  };
  /** Whether the series' `le` bounds differ, so that a plain sum would be wrong. */
  readonly mixedBounds?: boolean;
}

export function narrowed(query: HistogramQuery, ...matchers: readonly Matcher[]): HistogramQuery {
  const others = query.matchers.filter(({ name }) => !matchers.some((matcher) => matcher.name === name));
  return { ...query, matchers: [...others, ...matchers] };
}

/** The series under the query's function, or under another over the same window. */
export function printCall({ matchers, over }: HistogramQuery, func: string | undefined = over?.func): string {
  const selector = printSelector(matchers);
  return over ? `${func}(${selector}[${formatDuration(over.window)}])` : selector;
}

/**
 * A `vmrange` bucket has no series until it is first used, and `increase` can miss its first sample: the very
 * observations that are out of the ordinary. One that is new in a histogram that is not has counted from zero.
 */
function sparseIncrease(query: HistogramQuery, window: number): string {
  const before = `${printSelector(query.matchers)} offset ${formatDuration(window)}`;
  return [
    // VictoriaMetrics would keep the metric's name here and not on the other buckets.
    `1 * ${printCall(query, 'max_over_time')}`,
    `unless ${before}`,
    `unless ${printCall(query, 'resets')} > 0`,
    `and ignoring (vmrange) ${before}`,
    `or ${printCall(query, 'increase')}`,
  ].join('\n  ');
}

/** Every series apart: `rate(x_bucket[1m])`. */
export function printSeries(query: HistogramQuery): string {
  const { form, over } = query;
  if (form !== 'vmrange' || (over?.func !== 'rate' && over?.func !== 'increase')) return printCall(query);
  const increase = sparseIncrease(query, over.window);
  return over.func === 'rate' ? `(${increase}) / ${formatFloat(over.window / SECOND)}` : increase;
}

/** One series of each histogram, where one stands for it. */
export function onePerHistogram(query: HistogramQuery): HistogramQuery {
  return query.form === 'le' ? narrowed(query, equalMatcher('le', '+Inf')) : query;
}

function keptLabels({ form }: HistogramQuery, split: string | undefined) {
  return [split, form === 'native' ? undefined : form];
}

/** How many samples go into each bucket of `printSum`. */
export function printSampleCounts(query: HistogramQuery, split?: string): string {
  const op = query.over ? 'sum' : 'count';
  return printAggregation(op, keptLabels(query, split), printCall(query, 'count_over_time'));
}

/** How many histograms were reset within the window, where any was. */
export function printResets(query: HistogramQuery, split: string | undefined): string {
  const reset = `${printCall(onePerHistogram(query), 'resets')} > 0`;
  const histograms = query.form === 'vmrange' ? `max without (vmrange) (${reset})` : reset;
  return printAggregation('count', [split], histograms);
}

/** `sum by (le) (rate(x_bucket[1m]))`. With mixed bounds, only those that every series has are kept. */
export function printSum(query: HistogramQuery, split?: string): string {
  const sum = printAggregation('sum', keptLabels(query, split), printSeries(query));
  if (!query.mixedBounds || query.form !== 'le') return sum;
  const counts = printSampleCounts(query, split);
  const by = split === undefined ? [] : [split];
  const on = printClause({ keyword: 'on', labels: by });
  return `${sum}\nand\n(${counts} == ${on} group_left () ${printAggregation('max', by, counts)})`;
}

export function printQuantile(query: HistogramQuery, quantile: number, split?: string): string {
  return `histogram_quantile(${formatFloat(quantile)}, ${printSum(query, split)})`;
}
