import type { BucketCounts, NativeHistogram } from './histogram';

export function sameNumbers(a: readonly number[], b: readonly number[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

function sameBuckets(a: BucketCounts, b: BucketCounts): boolean {
  if (sameNumbers(a.indexes, b.indexes)) return sameNumbers(a.counts, b.counts);
  for (let i = 0, j = 0; ; i++, j++) {
    while (a.counts[i] === 0) i++;
    while (b.counts[j] === 0) j++;
    if (a.indexes[i] !== b.indexes[j] || !Object.is(a.counts[i], b.counts[j])) return false;
    if (i >= a.indexes.length) return true;
  }
}

/** The same layout and counts. An empty bucket equals an absent one, NaN equals NaN, and reset hints do not count. */
export function sameHistogram(a: NativeHistogram, b: NativeHistogram): boolean {
  return (
    a.schema === b.schema &&
    Object.is(a.count, b.count) &&
    Object.is(a.sum, b.sum) &&
    a.zeroThreshold === b.zeroThreshold &&
    Object.is(a.zeroCount, b.zeroCount) &&
    sameNumbers(a.customValues, b.customValues) &&
    sameBuckets(a.positive, b.positive) &&
    sameBuckets(a.negative, b.negative)
  );
}
