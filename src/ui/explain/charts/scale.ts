import type { Unit } from '../../../model/text/units';
import { extentOf } from '../../graph/traces';
import { axisRange, axisTicks, tickLabels } from '../../graph/value-axis';

export type Scale = (value: number) => number;

export function linearScale([low, high]: readonly number[], [from, to]: readonly number[]): Scale {
  return (value) => (high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from));
}

export interface Axis {
  readonly extent: readonly number[];
  readonly ticks: readonly number[];
  readonly labels: readonly string[];
}

const MAX_TICKS = 5;

/** An axis that holds these values, laid out as the graph's is. */
export function axisFor(values: readonly number[], unit: Unit): Axis {
  const extent = axisRange(extentOf([values]) ?? [0, 1]);
  const ticks = axisTicks(...extent, MAX_TICKS, unit);
  return { extent, ticks, labels: tickLabels(ticks, unit) };
}
