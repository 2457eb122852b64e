import { parseFloatText } from '../model/text/numbers';
import type { Unit } from '../model/text/units';
import { MAX_QUANTILES } from './limits';
import { SECONDS_PER_UNIT } from './wording';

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
