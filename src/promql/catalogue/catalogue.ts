import { AGGREGATION_ROWS } from './aggregations';
import { HISTOGRAM_ROWS } from './histograms';
import { MATH_ROWS } from './math';
import { SERIES_ROWS } from './series';
import type { Parameter, Signature } from './signature';
import { TIME_ROWS } from './time';
import { WINDOW_ROWS } from './windows';

export type { Parameter, Signature };

function byName(...families: (readonly Signature[])[]): ReadonlyMap<string, Signature> {
  return new Map(families.flat().map((signature) => [signature.name, signature]));
}

export const FUNCTIONS = byName(WINDOW_ROWS, HISTOGRAM_ROWS, SERIES_ROWS, MATH_ROWS, TIME_ROWS);

export const AGGREGATIONS = byName(AGGREGATION_ROWS);

/** From a name of Prometheus 2 to today's. */
export const RENAMED_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ['holt_winters', 'double_exponential_smoothing'],
]);

/** The function or aggregation that a call's name means. Only an aggregation's name ignores case. */
export function findSignature(name: string): Signature | undefined {
  return FUNCTIONS.get(name) ?? AGGREGATIONS.get(name.toLowerCase());
}

export function parameterAt({ params, maxArgs }: Signature, index: number): Parameter | undefined {
  return index < maxArgs ? params[Math.min(index, params.length - 1)] : undefined;
}
