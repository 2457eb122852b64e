import type { Call } from '../../promql/ast';
import type { Context, Value } from '../context';

/** Evaluates a call, arguments and all. The parser has checked their number and types. */
export type FunctionDefinition = (call: Call, context: Context) => Value | Promise<Value>;

export type FunctionFamily = Readonly<Record<string, FunctionDefinition>>;

/** A family from a table of the parts that differ. */
export function familyOf<Part>(
  table: Readonly<Record<string, Part>>,
  define: (part: Part) => FunctionDefinition,
): FunctionFamily {
  return Object.fromEntries(Object.entries(table).map(([name, part]) => [name, define(part)]));
}
