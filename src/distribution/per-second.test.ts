import { expect, test } from 'vitest';
import { nameMatcher } from '../model/labels/matchers';
import { parseQuery } from '../promql/parse';
import { printSum } from './load/query';
import { givesRates } from './per-second';

const ours = (form, func) =>
  printSum({ form, matchers: [nameMatcher('x')], over: { func, window: 40_000 }, mixedBounds: true });

test.each([
  ['sum by (le) (rate(x[5m]))', true],
  ['(irate(x[1m]) + rate(y[1m])) > 0', true],
  ['avg_over_time(job:x:rate5m[1h])', true],
  [ours('le', 'rate'), true],
  [ours('vmrange', 'rate'), true],
  [ours('vmrange', 'increase'), false],
  ['x', false],
  ['rate(x[5m]) * 60', false],
  ['increase(x[5m]) / 5', false],
  ['count by (le) (rate(x[5m]))', false],
  ['sum_over_time(job:x:rate5m[1h])', false],
])('%s gives rates: %s', (query, expected) => {
  expect(givesRates(parseQuery(query))).toBe(expected);
});
