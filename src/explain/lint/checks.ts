import { misspeltGroupLabel } from '../causes/clause-labels';
import type { Checks } from '../findings/check';
import { gaugeFunctionOnCounter, rateOfGauge, rateOfSum, rawCounterGraphed } from './counters';
import {
  hiddenMisspelling,
  negatedRegexAsText,
  nothingRelabeled,
  termsDropped,
  zeroBesideSeries,
} from './hidden-mistakes';
import { bucketsSummed, leDropped, quantileOfBuckets, quantileWithoutRate } from './histograms';
import { boolAsCondition, dividedByItself } from './operators';
import {
  averagedQuantiles,
  extremeQuantile,
  quantileOutOfRange,
  quantilesAveragedOverTime,
} from './quantiles';

/** Run on every node of every query, valid or not. They read only the query and the metadata. */
export const LINT_CHECKS: Checks = {
  'rate-of-gauge': rateOfGauge,
  'rate-of-sum': rateOfSum,
  'gauge-function-on-counter': gaugeFunctionOnCounter,
  'raw-counter-graphed': rawCounterGraphed,
  'le-dropped': leDropped,
  'buckets-summed': bucketsSummed,
  'quantile-of-buckets': quantileOfBuckets,
  'quantile-without-rate': quantileWithoutRate,
  'averaged-quantiles': averagedQuantiles,
  'quantiles-averaged-over-time': quantilesAveragedOverTime,
  'extreme-quantile': extremeQuantile,
  'quantile-out-of-range': quantileOutOfRange,
  'divided-by-itself': dividedByItself,
  'bool-as-condition': boolAsCondition,
};

/** Run last, on every node of a query that has a result. They may send requests. */
export const DATA_LINT_CHECKS: Checks = {
  'misspelt-group-label': misspeltGroupLabel,
  'hidden-misspelling': hiddenMisspelling,
  'terms-dropped': termsDropped,
  'negated-regex-as-text': negatedRegexAsText,
  'nothing-relabeled': nothingRelabeled,
  'zero-beside-series': zeroBesideSeries,
};
