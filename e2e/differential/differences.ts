// Where the Prometheus that we can run (3.5) differs from the one that we follow (3.14). docs/promql.md lists them too.
//
// Some are kept out of the generated queries and data, and the test scripts cover them instead:
// - histogramExtrapolation: a counter histogram is no longer extended below zero (3.6, #16828).
// - histogramSubqueries: they wrote over histograms, in later queries too (3.6, #16879).
// - infoOverTime: `info` mixed up series that come and go (3.7, #17135; 3.8, #17199).
// - fractionInFirstBucket: `histogram_fraction` gave NaN there (3.8, #17424).
// - subqueryPastTheEnd: a subquery ran on to a range's end, past its last step (3.13, #18081).
// - madOfNaN: `mad_over_time` passed over NaN (3.14, #19040).
//
// emptyBuckets is no change: Prometheus's storage pads a histogram with the buckets that its neighbours have, and they
// show when it is negated or multiplied by NaN.

const fails = ({ error = '' }, pattern) => pattern.test(error);
const warns = ({ warnings = [] }, pattern) => warnings.some((text) => pattern.test(text));

/** Each says whether its change can account for two different results. */
export const RESULT_CHANGES = {
  'A filter checks cardinality for the pairs that it drops too (3.9, #17668)': (query, ours, theirs) =>
    fails(ours, /^multiple matches/) && !theirs.error && /(==|!=|<|>|<=|>=) (?!bool)/.test(query),
  'Series that come to have the same labels at different times are merged (3.9, #17703, #17708)': (
    query,
    ours,
    theirs,
  ) => !ours.error && fails(theirs, /same labelset/) && /label_(join|replace)\(|\(-[^\d]/.test(query),
  'Histograms with conflicting reset hints are not added or subtracted (3.7, #17051)': (_, ours) =>
    warns(ours, /conflicting counter resets during histogram (addition|subtraction)/),
  'Counts and sums of exponential and custom buckets are not combined (3.12, #18660)': (query, ours) =>
    /histogram_(count|sum|avg)\(/.test(query) &&
    warns(ours, /incompatible bucket layout|exponential and custom/),
  'Under a count, sum or mean, every selector leaves out buckets (3.7, commits 87d7c12563 and 0fa70e0f6c)': (
    query,
  ) =>
    /histogram_(count|sum|avg)\(.*(irate\(queue|(latency|growing|size|queue|migrating)\S* [=!]= )/.test(
      query,
    ),
  'The mean of infinite histograms is no longer NaN (3.10, #15687)': (query) => /^avg.* \/ 0\)/.test(query),
};

/** Each matches the annotations that its change adds or removes. */
export const ANNOTATION_CHANGES = {
  'Conflicting reset hints are warned of (3.7, #17051)': /conflicting counter resets/,
  'A difference or a negative multiple of histograms is a gauge (3.7, #17004)':
    /is not a (gauge|counter): ""$/,
};

/** `histogram_quantile` no longer names the metric (3.7, #16794), and says more of a repair (3.10, #15578). */
export function inCommonWords(annotation: string) {
  if (!/bucket label|histogram_(quantile|fraction)|classic and native/.test(annotation)) return annotation;
  return annotation.replace(/ for metric name ".*"$|, from buckets .*/, '');
}
