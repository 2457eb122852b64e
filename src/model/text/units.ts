import { formatFloat } from './numbers';

/** A `moment` is in seconds since 1970. */
export type Unit =
  'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds' | 'bytes' | 'ratio' | 'moment' | 'none';

const UNIT_WORDS = new Map<string, Unit>([
  ['seconds', 'seconds'],
  ['s', 'seconds'],
  ['milliseconds', 'milliseconds'],
  ['ms', 'milliseconds'],
  ['microseconds', 'microseconds'],
  ['us', 'microseconds'],
  ['nanoseconds', 'nanoseconds'],
  ['ns', 'nanoseconds'],
  ['bytes', 'bytes'],
  ['By', 'bytes'],
  ['ratio', 'ratio'],
]);

/** The unit that a family declares, or else that its name ends in. `bytes_per_second` has none of ours. */
export function unitOf(familyName: string, declaredUnit = ''): Unit {
  const words = familyName.replace(/_(total|bucket|sum)$/, '').split(/[_.]/);
  const named =
    words.at(-2) === 'per' || words.length < 2 ? undefined : UNIT_WORDS.get(words[words.length - 1]);
  return UNIT_WORDS.get(declaredUnit) ?? named ?? 'none';
}

type Scale = readonly (readonly [size: number, suffix: string])[];

const COUNTS: Scale = ['', 'k', 'M', 'G', 'T', 'P', 'E'].map((suffix, i) => [1000 ** i, suffix]);
const BYTES: Scale = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'].map((suffix, i) => [
  1024 ** i,
  ` ${suffix}`,
]);
const TIMES: Scale = [
  [1e-9, ' ns'],
  [1e-6, ' µs'],
  [1e-3, ' ms'],
  [1, ' s'],
  [60, ' min'],
  [3600, ' h'],
  [86400, ' d'],
];

function round(value: number, digits: number): string {
  const size = Math.abs(value);
  // Whole digits are never rounded away: 1023 B is not 1020 B.
  const rounded = size >= 10 ** digits && size < 1e6 ? Math.round(value) : Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

function scaled(value: number, scale: Scale, digits: number): string {
  // Chosen after rounding, so that 999,999 is 1M rather than 1000k.
  const fits = ([size]: Scale[number]) => Number(Math.abs(value / size).toPrecision(digits)) >= 1;
  const [size, suffix] = (value === 0 ? scale.find(([one]) => one === 1) : scale.findLast(fits)) ?? scale[0];
  return round(value / size, digits) + suffix;
}

const FORMATS: Record<Unit, (value: number, digits: number) => string> = {
  seconds: (value, digits) => scaled(value, TIMES, digits),
  milliseconds: (value, digits) => scaled(value / 1e3, TIMES, digits),
  microseconds: (value, digits) => scaled(value / 1e6, TIMES, digits),
  nanoseconds: (value, digits) => scaled(value / 1e9, TIMES, digits),
  bytes: (value, digits) => scaled(value, BYTES, digits),
  ratio: (value, digits) => `${round(value * 100, digits)}%`,
  // Three digits would make every moment of a year look the same.
  moment: (value, digits) =>
    Math.abs(value) >= 1e8 ? formatFloat(Math.round(value)) : scaled(value, COUNTS, digits),
  none: (value, digits) => scaled(value, COUNTS, digits),
};

/** Closer to 1 than this is the arithmetic's own error. */
const MIN_SHORTFALL = 1e-10;

/** An objective is about the last nines, so a share below 1 gets the digits that keep it from reading as 1. */
function digitsBelowOne(value: number): number {
  const shortfall = 1 - Math.abs(value);
  return shortfall > MIN_SHORTFALL ? Math.ceil(-Math.log10(shortfall)) : 0;
}

/** A number as people say it: `250 ms`, `1.5 MiB`, `12.4k`. */
export function formatQuantity(value: number, unit: Unit = 'none', digits = 3): string {
  if (!Number.isFinite(value)) return formatFloat(value);
  const mayBeShare = unit === 'ratio' || unit === 'none';
  return FORMATS[unit](value, mayBeShare ? Math.max(digits, digitsBelowOne(value)) : digits);
}
