import type { NativeHistogram } from '../model/histogram/histogram';
import { printBuckets } from '../model/histogram/text';
import { formatSeries } from '../model/labels/labels';
import type { GridSeries, InstantResult, RangeResult, SampledSeries } from '../model/results';
import { formatFloat } from '../model/text/numbers';
import { quote } from '../model/text/strings';
import { formatTime, stepTimes } from '../model/time/time';

function formatValue(value: number, histogram: NativeHistogram | undefined): string {
  if (!histogram) return formatFloat(value);
  const buckets = printBuckets(histogram).map((bucket) => `, ${bucket}`);
  return `{count:${formatFloat(histogram.count)}, sum:${formatFloat(histogram.sum)}${buckets.join('')}}`;
}

function* printSeries(series: GridSeries | SampledSeries, times: Float64Array): Generator<string> {
  yield `${formatSeries(series.labels)}\n`;
  for (let i = 0; i < times.length; i++) {
    if ('present' in series && !series.present[i]) continue;
    yield `  ${formatTime(times[i])} ${formatValue(series.values[i], series.histograms?.[i])}\n`;
  }
}

/** A result as lines of text, with exact values. */
export function* printResult(result: InstantResult | RangeResult): Generator<string> {
  switch (result.type) {
    case 'scalar':
      yield `${formatFloat(result.value)}\n`;
      break;
    case 'string':
      yield `${quote(result.value)}\n`;
      break;
    case 'vector':
      for (const { labels, value, histogram } of result.samples) {
        yield `${formatSeries(labels)} ${formatValue(value, histogram)}\n`;
      }
      break;
    case 'matrix':
      for (const series of result.series) yield* printSeries(series, series.times);
      break;
    case 'range': {
      const times = stepTimes(result.grid);
      for (const series of result.series) yield* printSeries(series, times);
    }
  }
}

export function isEmpty(result: InstantResult | RangeResult): boolean {
  return 'samples' in result ? result.samples.length === 0 : 'series' in result && result.series.length === 0;
}
