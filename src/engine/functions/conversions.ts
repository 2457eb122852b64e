import { labelsFrom, METRIC_NAME, NO_LABELS, type Labels } from '../../model/labels/labels';
import type { Expr } from '../../promql/ast';
import { isSelector, withoutParens } from '../../promql/walk';
import { constantScalar, scalarOf, vectorOf, type Context, type Scalar } from '../context';
import { Table } from '../vectors/table';
import { readRows, type Vector } from '../vectors/vector';
import type { FunctionFamily } from './definition';

/** One series with a value at every step. */
export function scalarToVector(scalar: Scalar, context: Context, labels = NO_LABELS): Table {
  const table = new Table(context, 1);
  table.add({ labels });
  table.present.fill(1);
  table.values.set(scalar);
  return table;
}

/** The labels that a selector fixes: those whose last matcher is their only `=`. */
function fixedLabels(wrapped: Expr): Labels {
  const expr = withoutParens(wrapped);
  if (!isSelector(expr)) return NO_LABELS;
  const seen = new Set([METRIC_NAME]);
  return labelsFrom(
    expr.matchers.map(({ name, op, value }) => {
      const fixes = op === '=' && !seen.has(name);
      if (fixes) seen.add(name);
      return [name, fixes ? value : ''];
    }),
  );
}

/** 1 at the steps where the vector has nothing. */
export async function absence(vector: Vector, argument: Expr, context: Context): Promise<Vector> {
  const table = scalarToVector(constantScalar(1, context), context, fixedLabels(argument));
  await readRows(vector, context, ({ present }) => {
    for (let step = 0; step < present.length; step++) if (present[step] !== 0) table.present[step] = 0;
  });
  return table;
}

export const CONVERSION_FUNCTIONS: FunctionFamily = {
  vector: async ({ args }, context) => scalarToVector(await scalarOf(args[0], context), context),
  absent: async ({ args }, context) => absence(await vectorOf(args[0], context), args[0], context),
  async scalar({ args }, context) {
    const scalar = constantScalar(NaN, context);
    const counts = context.budget.integers(scalar.length);
    await readRows(await vectorOf(args[0], context), context, ({ present, values, histograms }) => {
      for (let step = 0; step < scalar.length; step++) {
        if (present[step] !== 0 && !histograms?.[step])
          scalar[step] = counts[step]++ === 0 ? values[step] : NaN;
      }
    });
    return scalar;
  },
};
