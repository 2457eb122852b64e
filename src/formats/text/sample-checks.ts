import { getLabel } from '../../model/labels/labels';
import { quoteBriefly } from '../cursor';
import type { CompositeValue } from './composite';
import { EVERY_DIALECT, OPENMETRICS, OPENMETRICS_1, OPENMETRICS_2, type Dialects } from './dialects';
import type { TextFamily } from './families';
import type { KnownSeries } from './known-series';

const COUNTING_SUFFIXES = ['_total', '_bucket', '_count', '_gcount', '_sum'];
const NAMES_OF_SAMPLES = new Map([
  ['counter', '_total'],
  ['info', '_info'],
  ['histogram', '_bucket, _count or _sum'],
  ['gaugehistogram', '_bucket, _gcount or _gsum'],
]);

/** What a family's type demands of a series' name and labels. */
export function checkSeries(
  dialects: Dialects,
  { name, type }: TextFamily,
  suffix: string,
  series: KnownSeries,
): void {
  const { value: bound, written } = series.bound;
  if (suffix === '' && NAMES_OF_SAMPLES.has(type)) {
    dialects.violation(
      OPENMETRICS_1,
      'missing-suffix',
      `A sample of this ${type} must add ${NAMES_OF_SAMPLES.get(type)} to its name.`,
    );
  } else if (suffix === '_bucket' && (bound === undefined || Number.isNaN(bound))) {
    dialects.violation(EVERY_DIALECT, 'invalid-le', 'A bucket needs a number in its "le" label.');
  } else if (suffix === '_bucket' && bound === Infinity && written !== '+Inf') {
    dialects.violation(OPENMETRICS, 'invalid-le', 'The last bucket must be written le="+Inf".');
  } else if (type === 'summary' && suffix === '' && !(bound !== undefined && bound >= 0 && bound <= 1)) {
    dialects.violation(
      EVERY_DIALECT,
      'invalid-quantile',
      'A summary\'s sample needs a "quantile" label from 0 to 1.',
    );
  } else if (type === 'stateset' && getLabel(series.labels, name) === '') {
    dialects.violation(OPENMETRICS, 'missing-state', `A state needs a label named ${quoteBriefly(name)}.`);
  }
  if (type === 'histogram' || type === 'gaugehistogram' || type === 'summary') {
    dialects.violation(
      OPENMETRICS_2,
      'wrong-dialect',
      'In OpenMetrics 2.0 a histogram or summary is one value in braces.',
      {
        once: true,
      },
    );
  }
}

/** What a family's type demands of a float. */
export function checkValue(
  dialects: Dialects,
  { type }: TextFamily,
  suffix: string,
  value: number,
  column: number,
): void {
  if (type === 'info' && value !== 1)
    dialects.violation(OPENMETRICS, 'invalid-value', 'An info metric must have the value 1.', { column });
  if (type === 'stateset' && value !== 0 && value !== 1)
    dialects.violation(OPENMETRICS, 'invalid-value', 'A state must be 0 or 1.', { column });
  if (value >= 0) return;
  if (COUNTING_SUFFIXES.includes(suffix) || (type === 'counter' && suffix === '')) {
    dialects.violation(
      OPENMETRICS,
      'invalid-value',
      'A counter, count, sum or bucket cannot be negative or NaN.',
      { column },
    );
  } else if (Number.isNaN(value) ? suffix === '_gsum' : type === 'summary' && suffix === '') {
    dialects.violation(OPENMETRICS_1, 'invalid-value', `A ${type} cannot have this value here.`, { column });
  }
}

export function checkExemplars(dialects: Dialects, suffix: string, column: number): void {
  if (suffix !== '_total' && suffix !== '_bucket') {
    dialects.violation(
      OPENMETRICS_1,
      'invalid-exemplar',
      "Only a counter's total and a histogram's buckets may have an exemplar.",
      {
        column,
      },
    );
  }
}

export function checkComposite(
  dialects: Dialects,
  family: TextFamily,
  { type, classic }: CompositeValue,
  column: number,
): void {
  if (family.type !== type && family.type !== 'unknown') {
    dialects.violation(
      EVERY_DIALECT,
      'type-mismatch',
      `This is the value of a ${type}, but the TYPE line says ${family.type}.`,
      {
        column,
      },
    );
  }
  if (!classic) return;
  const { label, parts, count } = classic;
  const last = parts.at(-1);
  if (parts.some(({ bound }, i) => i > 0 && !(bound > parts[i - 1].bound))) {
    dialects.violation(
      EVERY_DIALECT,
      'bound-order',
      `The ${label === 'le' ? 'buckets' : 'quantiles'} must be in ascending order.`,
      { column },
    );
  } else if (label === 'le' && (last?.bound !== Infinity || last.value !== count)) {
    dialects.violation(
      EVERY_DIALECT,
      'inconsistent-histogram',
      'The last bucket must be +Inf, and equal the count.',
      { column },
    );
  } else if (label === 'le' && parts.some(({ value }, i) => i > 0 && value < parts[i - 1].value)) {
    dialects.violation(
      EVERY_DIALECT,
      'inconsistent-histogram',
      'Buckets are cumulative, so their counts cannot fall.',
      { column },
    );
  }
}
