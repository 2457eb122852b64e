import { misspeltGroupLabel } from '../causes/clause-labels';
import type { Rule } from '../findings/finding';
import { missingRange, misspeltFunction, renamedFunction } from './calls';
import { gaugeFunctionOnCounter, rateOfGauge, rateOfSum, rawCounterGraphed } from './counters';
import { hiddenMisspelling, termsDropped } from './hidden-losses';
import { bucketsSummed, leDropped, quantileWithoutRate } from './histograms';
import { boolAsCondition, dividedByItself } from './operators';
import {
  averagedQuantiles,
  extremeQuantile,
  quantileOutOfRange,
  quantilesAveragedOverTime,
} from './quantiles';

/** Run on every node of every query, valid or not. They read only the query and the metadata. */
export const LINT_RULES: readonly Rule[] = [
  renamedFunction,
  misspeltFunction,
  missingRange,
  rateOfGauge,
  rateOfSum,
  gaugeFunctionOnCounter,
  rawCounterGraphed,
  leDropped,
  bucketsSummed,
  quantileWithoutRate,
  averagedQuantiles,
  quantilesAveragedOverTime,
  extremeQuantile,
  quantileOutOfRange,
  dividedByItself,
  boolAsCondition,
];

/** Run last, on every node of a query that has a result. They may send requests. */
export const DATA_LINT_RULES: readonly Rule[] = [misspeltGroupLabel, hiddenMisspelling, termsDropped];
