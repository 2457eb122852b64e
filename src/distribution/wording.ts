import { formatCount } from '../model/text/strings';
import { formatQuantity, type Unit } from '../model/text/units';
import type { HistogramKind, Interval } from './cells/distribution';
import type { TotalMeasure } from './heatmap';

export const SECONDS_PER_UNIT: Partial<Record<Unit, number>> = {
  seconds: 1,
  milliseconds: 1e-3,
  microseconds: 1e-6,
  nanoseconds: 1e-9,
};

/** Client libraries end the zero bucket at 2^-128, which no unit makes readable. */
function isNearZero(value: number): boolean {
  return value !== 0 && Math.abs(value) < 1e-30;
}

/** An estimate inside such a zero bucket is zero to any reader. */
export function zeroIfNear(value: number): number {
  return isNearZero(value) ? 0 : value;
}

/** A plain whole bound such as 1,024 deserves its last digit. */
export function formatEdge(value: number, unit: Unit, digits = 3): string {
  if (isNearZero(value)) return value.toExponential(digits - 2);
  return formatQuantity(value, unit, unit === 'none' && Number.isInteger(value) ? digits + 1 : digits);
}

/** Both ends, with as many digits as it takes to tell them apart. */
function formatEnds({ lower, upper }: Interval, unit: Unit): [string, string] {
  for (let digits = 3; ; digits++) {
    const ends: [string, string] = [formatEdge(lower, unit, digits), formatEdge(upper, unit, digits)];
    if (ends[0] !== ends[1] || lower === upper || digits > 14) return ends;
  }
}

/** `(1 s, 2.5 s]`. Exponential buckets include the end that is further from zero; the zero bucket includes both. */
export function formatBucket(bucket: Interval, kind: HistogramKind, unit: Unit): string {
  const { lower, upper } = bucket;
  const mirrored = kind === 'exponential' || kind === 'vmrange';
  const includesLower = Number.isFinite(lower) && (lower === upper || (mirrored && lower <= 0));
  const includesUpper = Number.isFinite(upper) && !(mirrored && upper < 0 && lower !== upper);
  const [from, to] = formatEnds(bucket, unit);
  return `${includesLower ? '[' : '('}${from}, ${to}${includesUpper ? ']' : ')'}`;
}

/** What is known of a value in a bucket: "between 1 s and 2.5 s", "at most 5 ms", "above 10 s". */
export function formatBounds(bucket: Interval, unit: Unit, { brief = false } = {}): string {
  const [from, to] = formatEnds(bucket, unit);
  if (bucket.lower === -Infinity) return bucket.upper === Infinity ? 'could be anything' : `at most ${to}`;
  if (isNearZero(bucket.upper) && bucket.lower === -bucket.upper) return `within ${to} of zero`;
  if (bucket.upper === Infinity) return `above ${from}`;
  if (bucket.lower === bucket.upper) return `in a bucket that holds only ${to}`;
  return brief ? `${from} to ${to}` : `between ${from} and ${to}`;
}

/** A percentage that is never rounded to 100% unless it is all. */
export function formatShare(share: number): string {
  const nines = share < 1 && share > 0.99 ? Math.min(Math.floor(-Math.log10(1 - share)), 10) : 1;
  return formatQuantity(share, 'ratio', nines + 2);
}

/** `p99`, `p99.9` */
export function quantileName(quantile: number): string {
  return `p${Number((quantile * 100).toPrecision(12))}`;
}

/** A whole count is given in full. A fraction of an observation comes from `increase`, which extrapolates. */
export function formatObservations(count: number, measure: TotalMeasure): string {
  if (measure === 'rate') return `${formatQuantity(count)}/s`;
  if (Number.isInteger(count) && count < 1e12) return formatCount(count);
  return measure === 'value' || measure === 'mean'
    ? formatQuantity(count, 'none', 4)
    : `≈ ${formatQuantity(count)}`;
}
