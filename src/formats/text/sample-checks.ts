import { getLabel } from '../../model/labels/labels';
import { quoteBriefly } from '../cursor';
import type { CompositeValue } from './composite';
import { EVERY_DIALECT, OPENMETRICS, OPENMETRICS_1, OPENMETRICS_2 } from './dialects';
import type { Dialects, Violation } from './dialects';
import type { TextFamily } from './families';
import type { KnownSeries } from './known-series';

const COUNTING_SUFFIXES = ['_total', '_bucket', '_count', '_gcount', '_sum'];
const NAMES_OF_SAMPLES = new Map([
  ['counter', '_total'],
  ['info', '_info'],
  ['histogram', '_bucket, _count or _sum'],
  ['gaugehistogram', '_bucket, _gcount or _gsum'],
]);

function seriesViolation({ name, type }: TextFamily, series: KnownSeries): Violation | undefined {
  const { suffix } = series;
  const { value: bound, written } = series.bound;
  const needed = suffix === '' && NAMES_OF_SAMPLES.get(type);
  if (needed)
    return [OPENMETRICS_1, 'missing-suffix', `A sample of this ${type} must add ${needed} to its name.`];
  if (suffix === '_bucket' && (bound === undefined || Number.isNaN(bound)))
    return [EVERY_DIALECT, 'invalid-le', 'A bucket needs a number in its "le" label.'];
  if (suffix === '_bucket' && bound === Infinity && written !== '+Inf')
    return [OPENMETRICS, 'invalid-le', 'The last bucket must be written le="+Inf".'];
  if (type === 'summary' && suffix === '' && !(bound !== undefined && bound >= 0 && bound <= 1))
    return [EVERY_DIALECT, 'invalid-quantile', 'A summary\'s sample needs a "quantile" label from 0 to 1.'];
  if (type !== 'stateset' || getLabel(series.labels, name) !== '') return undefined;
  return [OPENMETRICS, 'missing-state', `A state needs a label named ${quoteBriefly(name)}.`];
}

/** What a family's type demands of a series' name and labels. */
export function checkSeries(dialects: Dialects, family: TextFamily, series: KnownSeries): void {
  const found = seriesViolation(family, series);
  if (found) dialects.violation(...found);
  if (family.type !== 'histogram' && family.type !== 'gaugehistogram' && family.type !== 'summary') return;
  const message = 'In OpenMetrics 2.0 a histogram or summary is one value in braces.';
  dialects.violation(OPENMETRICS_2, 'wrong-dialect', message, { once: true });
}

/** What a family's type demands of a float. */
export function valueViolation({ type }: TextFamily, suffix: string, value: number): Violation | undefined {
  if (type === 'info' && value !== 1)
    return [OPENMETRICS, 'invalid-value', 'An info metric must have the value 1.'];
  if (type === 'stateset' && value !== 0 && value !== 1)
    return [OPENMETRICS, 'invalid-value', 'A state must be 0 or 1.'];
  if (value >= 0) return undefined;
  if (COUNTING_SUFFIXES.includes(suffix) || (type === 'counter' && suffix === ''))
    return [OPENMETRICS, 'invalid-value', 'A counter, count, sum or bucket cannot be negative or NaN.'];
  const forbidden = Number.isNaN(value) ? suffix === '_gsum' : type === 'summary' && suffix === '';
  return forbidden ? [OPENMETRICS_1, 'invalid-value', `A ${type} cannot have this value here.`] : undefined;
}

export function checkExemplars(dialects: Dialects, suffix: string, column: number): void {
  if (suffix === '_total' || suffix === '_bucket') return;
  const message = "Only a counter's total and a histogram's buckets may have an exemplar.";
  dialects.violation(OPENMETRICS_1, 'invalid-exemplar', message, { column });
}

export function checkComposite(
  dialects: Dialects,
  family: TextFamily,
  { type, classic }: CompositeValue,
  column: number,
): void {
  const report = (id: string, message: string) => dialects.violation(EVERY_DIALECT, id, message, { column });
  if (family.type !== type && family.type !== 'unknown')
    report('type-mismatch', `This is the value of a ${type}, but the TYPE line says ${family.type}.`);
  if (!classic) return;
  const { label, parts, count } = classic;
  const last = parts.at(-1);
  if (parts.some(({ bound }, i) => i > 0 && !(bound > parts[i - 1].bound)))
    report('bound-order', `The ${label === 'le' ? 'buckets' : 'quantiles'} must be in ascending order.`);
  else if (label === 'le' && (last?.bound !== Infinity || last.value !== count))
    report('inconsistent-histogram', 'The last bucket must be +Inf, and equal the count.');
  else if (label === 'le' && parts.some(({ value }, i) => i > 0 && value < parts[i - 1].value))
    report('inconsistent-histogram', 'Buckets are cumulative, so their counts cannot fall.');
}
