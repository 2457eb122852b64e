import { inLayout } from './arithmetic';
import type { BucketCounts, NativeHistogram } from './histogram';
import { areCompatible, commonLayout, sameLayout } from './layout';

function anyBucketFell(before: BucketCounts, after: BucketCounts): boolean {
  for (let i = 0, j = 0; i < before.indexes.length; i++) {
    while (j < after.indexes.length && after.indexes[j] < before.indexes[i]) j++;
    const kept = j < after.indexes.length && after.indexes[j] === before.indexes[i];
    if (kept ? after.counts[j] < before.counts[i] : before.counts[i] !== 0) return true;
  }
  return false;
}

function anyCountFell(before: NativeHistogram, after: NativeHistogram): boolean {
  return (
    after.zeroCount < before.zeroCount ||
    anyBucketFell(before.positive, after.positive) ||
    anyBucketFell(before.negative, after.negative)
  );
}

/** Whether the counts alone show a restart: one fell, or the layout became finer, which takes starting afresh. */
export function countsShowReset(before: NativeHistogram, after: NativeHistogram): boolean {
  if (after.count < before.count) return true;
  if (sameLayout(before, after)) return anyCountFell(before, after);
  if (!areCompatible(before, after)) return true;
  const layout = commonLayout(after, before);
  if (layout.schema !== after.schema || layout.zeroThreshold !== after.zeroThreshold) return true;
  return anyCountFell(inLayout(before, layout), inLayout(after, layout));
}

/** Whether a counter restarted between two samples in a row. The later one's hint is trusted. */
export function isHistogramReset(before: NativeHistogram, after: NativeHistogram): boolean {
  if (after.resetHint === 'not_reset') return false;
  return after.resetHint === 'reset' || countsShowReset(before, after);
}
