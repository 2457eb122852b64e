import { histogramBuckets } from '../../model/histogram/buckets';
import { ROUNDING_TOLERANCE } from '../../model/histogram/classic';
import { sameNumbers } from '../../model/histogram/equality';
import { hasCustomBuckets, type NativeHistogram } from '../../model/histogram/histogram';
import { sameLayout } from '../../model/histogram/layout';
import { INVALID_COUNT, NAN_OBSERVATIONS } from './diagnostics';
import { NO_DIAGNOSTICS, sumOf, type Distribution } from './distribution';

type Layout = Pick<Distribution, 'lower' | 'upper'>;
type Buckets = Pick<Distribution, 'lower' | 'upper' | 'counts'>;

const customLayouts = new WeakMap<readonly number[], Layout>();

function customBuckets({ customValues, positive }: NativeHistogram): Buckets {
  const layout = customLayouts.get(customValues) ?? {
    lower: new Float64Array([-Infinity, ...customValues]),
    upper: new Float64Array([...customValues, Infinity]),
  };
  customLayouts.set(customValues, layout);
  const counts = new Float64Array(layout.upper.length);
  positive.indexes.forEach((index, i) => (counts[index] = positive.counts[i]));
  return { ...layout, counts };
}

function sameBucketBounds(a: NativeHistogram, b: NativeHistogram): boolean {
  return (
    sameLayout(a, b) &&
    (a.zeroCount === 0) === (b.zeroCount === 0) &&
    sameNumbers(a.positive.indexes, b.positive.indexes) &&
    sameNumbers(a.negative.indexes, b.negative.indexes)
  );
}

/** A series' samples come one after another, mostly with the same buckets, so the last layout is kept for the next. */
let last: { histogram: NativeHistogram; layout: Layout } | undefined;

function exponentialLayout(histogram: NativeHistogram): Layout {
  if (last && sameBucketBounds(last.histogram, histogram)) return last.layout;
  const buckets = histogramBuckets(histogram);
  // Adding zero turns -0 into 0.
  const edges = (end: 'lower' | 'upper') => new Float64Array(buckets.map((bucket) => bucket[end] + 0));
  last = { histogram, layout: { lower: edges('lower'), upper: edges('upper') } };
  return last.layout;
}

function exponentialBuckets(histogram: NativeHistogram): Buckets {
  const { negative, zeroCount, positive } = histogram;
  const counts = negative.counts.toReversed().concat(zeroCount === 0 ? [] : zeroCount, positive.counts);
  return { ...exponentialLayout(histogram), counts: new Float64Array(counts) };
}

export function fromNative(native: NativeHistogram): Distribution {
  const custom = hasCustomBuckets(native);
  const { lower, upper, counts } = custom ? customBuckets(native) : exponentialBuckets(native);
  const noise = ROUNDING_TOLERANCE * Math.abs(native.count);
  let diagnostics = NO_DIAGNOSTICS;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] >= 0 && counts[i] < Infinity) continue;
    if (!(Math.abs(counts[i]) <= noise)) diagnostics = [INVALID_COUNT];
    counts[i] = 0;
  }
  const total = sumOf(counts);
  if (Number.isNaN(native.sum) && native.count > total + noise)
    diagnostics = [...diagnostics, NAN_OBSERVATIONS];
  return { kind: custom ? 'custom' : 'exponential', lower, upper, counts, total, diagnostics, native };
}
