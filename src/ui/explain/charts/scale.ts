import { formatQuantity, type Unit } from '../../../model/units';

export type Scale = (value: number) => number;

export function linearScale([low, high]: readonly number[], [from, to]: readonly number[]): Scale {
  return (value) => (high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from));
}

/** The least and the greatest of the finite values, kept apart so that a flat line has an axis. */
export function extentOf(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const margin = Math.abs(low) / 10 || 1;
  return high - low > Math.abs(high) * 1e-12
    ? [low, high]
    : [low > 0 || low < 0 ? low - margin : 0, high + margin];
}

const TICKS = 5;

/** Round values within an extent. */
export function ticksIn([low, high]: readonly number[]): number[] {
  const rough = (high - low) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  return Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, i) => (first + i) * step + 0);
}

const MOST_DIGITS = 12;

/** With as many digits as it takes to tell them apart: a counter's axis differs only in its last ones. */
export function tickLabels(ticks: readonly number[], unit: Unit): string[] {
  for (let digits = 3; ; digits++) {
    const labels = ticks.map((tick) => formatQuantity(tick, unit, digits));
    if (new Set(labels).size === labels.length || digits === MOST_DIGITS) return labels;
  }
}
