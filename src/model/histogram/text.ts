import { formatFloat } from '../text/numbers';
import { histogramBuckets } from './buckets';
import type { NativeHistogram } from './histogram';

/** Each populated bucket with its exact bounds and count: `(0.5,1]:3`. */
export function printBuckets(histogram: NativeHistogram, format = formatFloat): string[] {
  return histogramBuckets(histogram)
    .filter(({ count }) => count !== 0)
    .map(({ lower, upper, lowerIncluded, upperIncluded, count }) => {
      const bounds = `${format(lower)},${format(upper)}`;
      return `${lowerIncluded ? '[' : '('}${bounds}${upperIncluded ? ']' : ')'}:${format(count)}`;
    });
}
