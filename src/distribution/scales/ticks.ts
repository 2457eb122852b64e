import type { Unit } from '../../model/text/units';
import { edgesOf, isOrdinary } from '../cells/distribution';
import { formatEdge, SECONDS_PER_UNIT } from '../text';
import { isZeroBucket } from './segments';
import type { ValueAxis } from './value-axis';

export interface Tick {
  readonly position: number;
  readonly label: string;
}

/** In seconds, the roundest first: past a minute, powers of ten are not round. */
const LONG_TIMES = [
  [60, 600, 3600, 86400, 864e3, 864e4, 864e5],
  [30, 120, 300, 1800, 7200, 21600, 43200, 172800, 432e3, 2592e3],
];

function powers(base: number, min: number, max: number, multiples: readonly number[]): number[] {
  const first = Math.floor(Math.log(min) / Math.log(base));
  const count = Math.ceil(Math.log(max) / Math.log(base)) - first + 1;
  // Parsing gives the float nearest to 5e-7, which multiplying does not.
  const times = (multiple: number, power: number) =>
    base === 10 ? Number(`${multiple}e${power}`) : multiple * base ** power;
  return Array.from({ length: count }, (_, i) =>
    multiples.map((multiple) => times(multiple, first + i)),
  ).flat();
}

/** Round magnitudes from `min` to `max`, in tiers, the roundest first. */
function roundMagnitudes(min: number, max: number, unit: Unit): number[][] {
  if (unit === 'bytes') return [16, 4, 2].map((base) => powers(base, min, max, [1]));
  const decimal = [[1], [2, 5]].map((multiples) => powers(10, min, max, multiples));
  const seconds = SECONDS_PER_UNIT[unit];
  if (!seconds) return decimal;
  return decimal.map((tier, i) => [
    ...tier.filter((value) => value * seconds <= 10),
    ...LONG_TIMES[i].map((time) => time / seconds),
  ]);
}

function evenSteps(min: number, max: number, count: number, unit: Unit): number[] {
  const wanted = (max - min) / Math.max(count, 1);
  if (!(wanted > 0 && wanted < Infinity)) return [];
  const steps = roundMagnitudes(wanted, wanted * 10, unit).flat();
  const step = Math.min(...steps.filter((size) => size >= wanted), wanted * 10);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Values worth a label, the worthiest first. */
function candidates(axis: ValueAxis, unit: Unit, room: number): number[] {
  const { buckets, fixedBounds } = axis.domain;
  const edges = [...edgesOf(buckets.filter((bucket) => fixedBounds || !isZeroBucket(bucket)))];
  const finite = edges.filter(Number.isFinite);
  const landmarks = [
    ...(edges.includes(Infinity) ? [Infinity] : []),
    ...(buckets.some(isZeroBucket) || edges.includes(0) ? [0] : []),
    // Under a positive first bound, "-Inf" would only puzzle the reader of a latency.
    ...(edges[0] === -Infinity && !(edges[1] > 0 && edges[1] < Infinity) ? [-Infinity] : []),
  ];
  // Uneven bounds crowd at the bottom of a linear axis.
  const roomy = finite.every(
    (edge, i) => i === 0 || axis.position(edge) - axis.position(finite[i - 1]) >= 1 / room,
  );
  if (axis.kind === 'rows' || (fixedBounds && (axis.kind === 'linear' ? roomy : finite.length < 2 * room)))
    return [...landmarks, ...finite];
  const even = evenSteps(finite[0], finite[finite.length - 1], room / 1.5, unit);
  const body = [...edgesOf(buckets.filter(isOrdinary))];
  const sizes = body.map(Math.abs).sort((a, b) => a - b);
  const [min, max] = [sizes[0], sizes[sizes.length - 1]];
  if (axis.kind === 'linear' || !(max > min * 8)) {
    const onScale = even.filter((value) => axis.kind !== 'log' || Math.abs(value) >= min);
    return [...landmarks, ...(onScale.length < 2 ? finite : onScale)];
  }
  const round = roundMagnitudes(min, max, unit).flat();
  const within = round.filter((size) => size >= min && size <= max);
  const signed = within.flatMap((size) => [size, -size]);
  return [...landmarks, ...signed.filter((value) => value >= body[0] && value <= body[body.length - 1])];
}

/** Labels for an axis with room for this many. Chosen bounds are labelled themselves, where they fit. */
export function ticksFor(axis: ValueAxis, unit: Unit, room: number): Tick[] {
  const ticks: Tick[] = [];
  for (const value of candidates(axis, unit, room)) {
    const position = axis.position(value);
    const fits = ticks.every((tick) => Math.abs(tick.position - position) >= 1 / room);
    if (!fits || !axis.contains(value)) continue;
    const label = value === 0 ? '0' : formatEdge(value, unit);
    if (ticks.every((tick) => tick.label !== label)) ticks.push({ position, label });
  }
  return ticks.sort((a, b) => a.position - b.position);
}
