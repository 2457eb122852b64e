import { formatQuantity, type Unit } from '../../model/text/units';

const PADDING = 0.06;
/** An axis that would start within this share of its top from zero starts at zero. */
const NEAR_ZERO = 0.15;
/** Differences smaller than this share of the values are rounding noise, which should draw flat. */
const FLAT = 1e-9;
/** Keeps the axis's own arithmetic finite. */
const MAX_MAGNITUDE = 1e300;

/** The axis for values from `low` to `high`. It does not cross zero unless they do. */
export function axisRange([low, high]: readonly [number, number], floor?: number): [number, number] {
  const bottom = Math.max(floor ?? low, -MAX_MAGNITUDE);
  const top = Math.min(Math.max(high, bottom), MAX_MAGNITUDE);
  const size = Math.max(Math.abs(bottom), Math.abs(top));
  const padding = top - bottom > size * FLAT ? (top - bottom) * PADDING : size / 10 || 1;
  const padded = bottom >= 0 && bottom <= Math.max(top * NEAR_ZERO, padding) ? 0 : bottom - padding;
  return [floor === undefined ? padded : bottom, top + padding];
}

const decimalSteps = (unit: number) => [1, 2, 5].map((factor) => factor * unit);

const TICKS_OF_TIME = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const DAY_SECONDS = 86_400;

/** The smallest step of at least `minStep` that reads as a round number in the unit. */
function tickStep(minStep: number, unit: Unit): number {
  if (unit === 'bytes' && minStep >= 1) return 2 ** Math.ceil(Math.log2(minStep));
  if (unit === 'seconds' && minStep >= 1) {
    const step = TICKS_OF_TIME.find((seconds) => seconds >= minStep);
    return step ?? tickStep(Math.max(minStep / DAY_SECONDS, 1), 'none') * DAY_SECONDS;
  }
  const power = 10 ** Math.floor(Math.log10(minStep));
  return decimalSteps(power).find((step) => step >= minStep) ?? 10 * power;
}

export function axisTicks(low: number, high: number, maxTicks: number, unit: Unit): number[] {
  const step = tickStep((high - low) / maxTicks, unit);
  const first = Math.ceil(low / step);
  const length = Math.min(Math.floor(high / step) - first + 1, maxTicks + 1) || 0;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

/** With as many digits as it takes for the labels to read as evenly spaced as the ticks are. */
export function tickLabels(ticks: readonly number[], unit: Unit): string[] {
  const size = Math.max(...ticks.map(Math.abs));
  const needed = ticks.length > 1 ? Math.ceil(Math.log10(size / (ticks[1] - ticks[0]))) + 2 : 0;
  return ticks.map((tick) => formatQuantity(tick, unit, Math.min(Math.max(needed, 3), 15)));
}
