import type { ValueType } from '../model/results';
import type { Expr } from './ast';
import type { Signature } from './catalogue/catalogue';
import { typeOf } from './types';

// What to add to an error in Prometheus's words, which say what is wrong but not what to write.

const CONVERSIONS: Readonly<Partial<Record<`${ValueType} to ${ValueType}`, string>>> = {
  'vector to matrix': 'add a subquery range such as [5m:]',
  'matrix to vector': 'remove the range, or pass it to a function such as rate or avg_over_time',
  'scalar to vector': 'wrap it in vector(…)',
  'vector to scalar': 'write a number, or wrap a single series in scalar(…)',
  'string to scalar': 'remove the quotes',
};

/** How to give an expression the type that is wanted. Empty when there is no usual way. */
export function typeAdvice(expr: Expr, wanted: ValueType): string {
  if (wanted === 'string') return '; write it in quotes';
  if (wanted === 'matrix' && expr.kind === 'vectorSelector') return '; add a range such as [5m]';
  const conversion = CONVERSIONS[`${typeOf(expr)} to ${wanted}`];
  return conversion ? `; ${conversion}` : '';
}

/** Whether the arguments have the right types in another order, as in `topk(x, 5)`. */
export function areSwapped(args: readonly Expr[], { params }: Signature): boolean {
  if (args.length !== params.length) return false;
  const [given, wanted] = [args.map(typeOf), params.map(({ type }) => type)];
  return given.sort().join() === wanted.sort().join();
}

export function usageAdvice({ name, params }: Signature): string {
  return `; write ${name}(${params.map((param) => param.name).join(', ')})`;
}
