import { misspeltGroupLabel } from '../causes/clause-labels';
import type { Check } from '../findings/check';
import { gaugeFunctionOnCounter, rateOfGauge, rateOfSum, rawCounterGraphed } from './counters';
import { hiddenMisspelling, termsDropped } from './hidden-losses';
import { bucketsSummed, leDropped, quantileOfBuckets, quantileWithoutRate } from './histograms';
import { negatedRegexAsText, nothingRelabeled, zeroBesideSeries } from './no-effect';
import { boolAsCondition, dividedByItself } from './operators';
import {
  averagedQuantiles,
  extremeQuantile,
  quantileOutOfRange,
  quantilesAveragedOverTime,
} from './quantiles';

/** Run on every node of every query, valid or not. They read only the query and the metadata. */
export const LINT_CHECKS: readonly Check[] = [
  rateOfGauge,
  rateOfSum,
  gaugeFunctionOnCounter,
  rawCounterGraphed,
  leDropped,
  bucketsSummed,
  quantileOfBuckets,
  quantileWithoutRate,
  averagedQuantiles,
  quantilesAveragedOverTime,
  extremeQuantile,
  quantileOutOfRange,
  dividedByItself,
  boolAsCondition,
];

/** Run last, on every node of a query that has a result. They may send requests. */
export const DATA_LINT_CHECKS: readonly Check[] = [
  misspeltGroupLabel,
  hiddenMisspelling,
  termsDropped,
  negatedRegexAsText,
  nothingRelabeled,
  zeroBesideSeries,
];
