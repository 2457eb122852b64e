import { unitOfValues } from '../../explain/tree/unit';
import type { Unit } from '../../model/text/units';
import type { Expr } from '../../promql/ast';
import { useMetadata } from '../shared/source/use-metadata';

export function useUnitOf(): (expr: Expr) => Unit {
  const { metadata } = useMetadata();
  return (expr) => unitOfValues(expr, metadata);
}
