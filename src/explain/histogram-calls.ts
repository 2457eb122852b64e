import type { Selector } from '../promql/ast';
import type { ParsedQuery } from './findings/check';
import { ancestorsOf, isCall, metricOf } from './syntax';

/** Functions that read a classic histogram's buckets as well as a native histogram. */
export const BUCKET_FUNCTIONS = ['histogram_quantile', 'histogram_quantiles', 'histogram_fraction'];
export const NATIVE_FUNCTIONS = [
  'histogram_count',
  'histogram_sum',
  'histogram_avg',
  'histogram_stddev',
  'histogram_stdvar',
];

/** The histogram function that a selector feeds, and the nodes on the way up to it. */
export function consumerOf({ expr }: ParsedQuery, selector: Selector) {
  const ancestors = ancestorsOf(expr, selector);
  const call = ancestors.find((node) => isCall(node, ...BUCKET_FUNCTIONS, ...NATIVE_FUNCTIONS));
  return { call, between: call ? ancestors.slice(0, ancestors.indexOf(call)) : ancestors };
}

export function isBuckets(selector: Selector): boolean {
  return metricOf(selector).endsWith('_bucket');
}
