import type { Call } from '../../promql/ast';
import type { Context, Value } from '../context';

/** Evaluates a call, arguments and all. The parser has checked their number and types. */
export type FunctionDefinition = (call: Call, context: Context) => Value | Promise<Value>;

export type FunctionFamily = Readonly<Record<string, FunctionDefinition>>;

/** A family from a table of what differs. */
export function familyOf<Variant>(
  table: Readonly<Record<string, Variant>>,
  define: (variant: Variant) => FunctionDefinition,
): FunctionFamily {
  return Object.fromEntries(Object.entries(table).map(([name, variant]) => [name, define(variant)]));
}
