import type { ValueType } from '../../model/results';

export interface Parameter {
  readonly name: string;
  readonly type: ValueType;
}

/** A function or an aggregation. */
export interface Signature {
  readonly name: string;
  /** When `maxArgs` is larger than their number, the last one repeats. */
  readonly params: readonly Parameter[];
  readonly minArgs: number;
  readonly maxArgs: number;
  readonly returns: ValueType;
  /** Prometheus has it only with `--enable-feature=promql-experimental-functions`. */
  readonly experimental: boolean;
  readonly description: string;
  /** A query that works on the demo data. */
  readonly example: string;
}

type Traits = Partial<Pick<Signature, 'minArgs' | 'maxArgs' | 'returns' | 'experimental'>>;

/** A row of the catalogue. Unless its traits say otherwise, it needs every parameter and gives an instant vector. */
export function define(
  name: string,
  params: Readonly<Record<string, ValueType>>,
  description: string,
  example: string,
  traits: Traits = {},
): Signature {
  const list = Object.entries(params).map(([param, type]) => ({ name: param, type }));
  const usual = {
    minArgs: list.length,
    maxArgs: list.length,
    returns: 'vector',
    experimental: false,
  } as const;
  return { name, params: list, description, example, ...usual, ...traits };
}

export const SERIES = { series: 'vector' } as const;
export const WINDOW = { window: 'matrix' } as const;
export const EXPERIMENTAL = { experimental: true } as const;
