import { countedBuckets } from '../../model/histogram/buckets';
import { hasCustomBuckets, type NativeHistogram } from '../../model/histogram/histogram';
import { METRIC_NAME, withLabel } from '../../model/labels/labels';
import { CompensatedSum } from '../../model/math/compensated';
import { vectorOf } from '../context';
import { dropNames } from '../vectors/names';
import { mapRows } from '../vectors/vector';
import { familyOf, type FunctionFamily } from './definition';

/** Each observation is taken to be in the middle of its bucket: the geometric middle, if that is exponential. */
function estimatedVariance(histogram: NativeHistogram): number {
  const mean = histogram.sum / histogram.count;
  const squares = new CompensatedSum();
  for (const { lower, upper, count } of countedBuckets(histogram)) {
    if (count === 0) continue;
    const geometric = lower <= 0 && upper >= 0 ? 0 : Math.sign(upper) * Math.sqrt(lower * upper);
    const deviation = (hasCustomBuckets(histogram) ? (lower + upper) / 2 : geometric) - mean;
    squares.add(count * deviation * deviation);
  }
  return squares.value / histogram.count;
}

const SUMMARIES: Record<string, (histogram: NativeHistogram) => number> = {
  histogram_count: ({ count }) => count,
  histogram_sum: ({ sum }) => sum,
  histogram_avg: ({ sum, count }) => sum / count,
  histogram_stdvar: estimatedVariance,
  histogram_stddev: (histogram) => Math.sqrt(estimatedVariance(histogram)),
};

/** A number from each native histogram. Floats are dropped; `__type__` and `__unit__` stay, as in Prometheus. */
export const HISTOGRAM_FUNCTIONS: FunctionFamily = familyOf(
  SUMMARIES,
  (summarize) => async (call, context) => {
    const summaries = mapRows(await vectorOf(call.args[0], context), context, (row, _, from, to) => {
      for (let step = from; step < to; step++) {
        const histogram = row.histograms?.[step];
        row.set(step, histogram && summarize(histogram));
      }
    });
    return dropNames(summaries, call, context, { drop: (labels) => withLabel(labels, METRIC_NAME, '') });
  },
);
