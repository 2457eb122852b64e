import { countedBuckets } from '../../model/histogram/buckets';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { midpoint, spreadIn } from '../../model/histogram/interpolation';
import { METRIC_NAME, withLabel } from '../../model/labels/labels';
import { compensatedTotal } from '../../model/math/compensated';
import { vectorOf } from '../context';
import { dropNames } from '../vectors/names';
import { mapRows } from '../vectors/vector';
import { familyOf, type FunctionFamily } from './definition';

/** The mean squared distance from the true mean, with each observation taken to be at its bucket's midpoint. */
function estimatedVariance(histogram: NativeHistogram): number {
  const populated = countedBuckets(histogram).filter(({ count }) => count !== 0);
  const distances = populated.map(
    (bucket) => midpoint(bucket, spreadIn(histogram, bucket)) - histogram.sum / histogram.count,
  );
  return (
    compensatedTotal(distances.map((distance, i) => populated[i].count * distance * distance)) /
    histogram.count
  );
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
