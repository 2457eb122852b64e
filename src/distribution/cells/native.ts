import { histogramBuckets } from '../../model/histogram/buckets';
import { hasCustomBuckets, type NativeHistogram } from '../../model/histogram/histogram';
import { NO_FLAWS, sumOf, type Distribution } from './distribution';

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

function exponentialBuckets(histogram: NativeHistogram): Buckets {
  const buckets = histogramBuckets(histogram);
  const [lower, upper, counts] = [0, 1, 2].map(() => new Float64Array(buckets.length));
  for (let i = 0; i < buckets.length; i++) {
    // Adding zero turns -0 into 0.
    lower[i] = buckets[i].lower + 0;
    upper[i] = buckets[i].upper + 0;
    counts[i] = buckets[i].count;
  }
  return { lower, upper, counts };
}

/** A difference this small, relative to the count, comes from rounding. */
const ROUNDING = 1e-12;

export function fromNative(native: NativeHistogram): Distribution {
  const custom = hasCustomBuckets(native);
  const { lower, upper, counts } = custom ? customBuckets(native) : exponentialBuckets(native);
  const noise = ROUNDING * Math.abs(native.count);
  let flaws = NO_FLAWS;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] >= 0 && counts[i] < Infinity) continue;
    if (!(Math.abs(counts[i]) <= noise)) flaws = ['bad-count'];
    counts[i] = 0;
  }
  const total = sumOf(counts);
  if (Number.isNaN(native.sum) && native.count > total + noise) flaws = [...flaws, 'nan-observations'];
  return { kind: custom ? 'custom' : 'exponential', lower, upper, counts, total, flaws, native };
}
