// A histogram's numbers as people read and type them.

import { parseFloatText } from '../model/text/numbers';
import { formatCount } from '../model/text/strings';
import { formatQuantity, type Unit } from '../model/text/units';
import type { HistogramKind, Interval } from './cells/distribution';
import type { TotalMeasure } from './heatmap';
import { MAX_QUANTILES } from './limits';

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

function parseQuantile(word: string): number {
  const [, marked, digits = ''] = /^(p?)(.*)$/i.exec(word) ?? [];
  const number = parseFloatText(digits) ?? NaN;
  return marked || number > 1 ? Number((number / 100).toPrecision(12)) : number;
}

/** Reads `p50 p99.9`, `50, 99.9` or `0.5,0.999`; `undefined` if one is no quantile or there are too many. */
export function parseQuantiles(text: string): number[] | undefined {
  const quantiles = [
    ...new Set(
      text
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(parseQuantile),
    ),
  ];
  const valid =
    quantiles.length <= MAX_QUANTILES && quantiles.every((quantile) => quantile > 0 && quantile <= 1);
  return valid ? quantiles.sort((a, b) => a - b) : undefined;
}

type Suffixes = Readonly<Record<string, number>>;

const TIME_SUFFIXES: Suffixes = {
  ns: 1e-9,
  us: 1e-6,
  µs: 1e-6,
  ms: 1e-3,
  s: 1,
  m: 60,
  min: 60,
  h: 3600,
  d: 86400,
};
const COUNT_SUFFIXES: Suffixes = { k: 1e3, M: 1e6, G: 1e9, T: 1e12 };
const BYTE_SUFFIXES: Suffixes = {
  B: 1,
  kB: 1e3,
  MB: 1e6,
  GB: 1e9,
  KiB: 2 ** 10,
  MiB: 2 ** 20,
  GiB: 2 ** 30,
  TiB: 2 ** 40,
};

/** Reads a number in the metric's unit, or one with a suffix such as `250 ms`, `1.5 MiB`, `12k` or `80%`. */
export function parseQuantity(text: string, unit: Unit): number | undefined {
  const [, digits = '', suffix = ''] = /^(.*?)\s*([a-zµ%]*)$/i.exec(text.trim()) ?? [];
  const number = parseFloatText(digits);
  if (number === undefined || suffix === '') return number;
  const seconds = SECONDS_PER_UNIT[unit];
  const suffixes = seconds
    ? TIME_SUFFIXES
    : unit === 'bytes'
      ? BYTE_SUFFIXES
      : { ...COUNT_SUFFIXES, '%': 0.01 };
  const size = Object.entries(suffixes).find(([name]) => name === suffix)?.[1];
  return size === undefined ? undefined : Number(((number * size) / (seconds ?? 1)).toPrecision(15));
}

/** Reads `99.9%`, `99.9` or `0.999`; `undefined` unless it is a share that leaves some budget. */
export function parseObjective(text: string): number | undefined {
  const objective = parseQuantile(text.replace(/^(.*?)\s*%$/, 'p$1'));
  return objective > 0 && objective < 1 ? objective : undefined;
}
