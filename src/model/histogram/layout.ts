import { countBelow } from '../collections';
import { exponentialBound } from './buckets';
import { sameNumbers } from './equality';
import { CUSTOM_BUCKETS_SCHEMA, hasCustomBuckets, type NativeHistogram } from './histogram';

/** Where a histogram's bounds lie, whichever of its buckets are populated. */
export type Layout = Pick<NativeHistogram, 'schema' | 'zeroThreshold' | 'customValues'>;

export function sameLayout(a: Layout, b: Layout): boolean {
  return (
    a.schema === b.schema &&
    a.zeroThreshold === b.zeroThreshold &&
    sameNumbers(a.customValues, b.customValues)
  );
}

/** Exponential and custom buckets cannot be combined. */
export function areCompatible(a: Layout, b: Layout): boolean {
  return (a.schema === CUSTOM_BUCKETS_SCHEMA) === (b.schema === CUSTOM_BUCKETS_SCHEMA);
}

/** Combining these keeps only the bounds that both have, for which Prometheus gives an annotation. */
export function haveDifferentBounds(a: Layout, b: Layout): boolean {
  return areCompatible(a, b) && !sameNumbers(a.customValues, b.customValues);
}

/** The zero bucket cannot take part of a populated bucket, so it grows to take all of it. */
function thresholdClearOf(histogram: NativeHistogram, threshold: number): number {
  if (threshold === histogram.zeroThreshold) return threshold;
  for (const { indexes, counts } of [histogram.positive, histogram.negative]) {
    for (let i = 0; i < indexes.length; i++) {
      if (exponentialBound(indexes[i] - 1, histogram.schema) >= threshold) break;
      const upper = exponentialBound(indexes[i], histogram.schema);
      if (upper > threshold && counts[i] !== 0) return upper;
    }
  }
  return threshold;
}

/** The finest layout that two compatible histograms both fit. */
export function commonLayout(a: NativeHistogram, b: NativeHistogram): Layout {
  if (hasCustomBuckets(a)) {
    const inBoth = new Set(b.customValues);
    return { ...a, customValues: a.customValues.filter((bound) => inBoth.has(bound)) };
  }
  let zeroThreshold = Math.max(a.zeroThreshold, b.zeroThreshold);
  for (let tried = -1; tried < zeroThreshold;) {
    tried = zeroThreshold;
    zeroThreshold = thresholdClearOf(a, thresholdClearOf(b, zeroThreshold));
  }
  return { schema: Math.min(a.schema, b.schema), zeroThreshold, customValues: a.customValues };
}

/** The bucket of a coarser layout that holds a bucket of a finer one; `undefined` for the zero bucket. */
export function coarserIndex(index: number, from: Layout, to: Layout): number | undefined {
  if (to.schema === CUSTOM_BUCKETS_SCHEMA) {
    return countBelow(to.customValues, from.customValues[index] ?? Infinity);
  }
  const widened = to.zeroThreshold > from.zeroThreshold;
  if (widened && exponentialBound(index - 1, from.schema) < to.zeroThreshold) return undefined;
  return ((index - 1) >> (from.schema - to.schema)) + 1;
}
