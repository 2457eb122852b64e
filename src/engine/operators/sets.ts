import { ALL_LABELS, matchKey } from '../../model/labels/matching';
import type { Binary, Expr } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';
import { vectorOf, type Context } from '../context';
import { Marks, Table } from '../vectors/table';
import { mapRows, readRows, type Vector } from '../vectors/vector';

/** `and` and `unless`. */
export async function filterByPartner(node: Binary, context: Context): Promise<Vector> {
  const { matching = ALL_LABELS } = node;
  const left = await vectorOf(node.left, context);
  const heldBefore = context.budget.held;
  const right = await vectorOf(node.right, context);
  const partnered = new Marks<string>(context);
  await readRows(right, context, (row, index) => {
    if (row.isEmpty) return;
    const offset = partnered.offsetOf(matchKey(right.series[index].labels, matching));
    const { cells } = partnered;
    for (let step = 0; step < row.present.length; step++) cells[offset + step] |= row.present[step];
  });
  context.budget.held = heldBefore + partnered.points;
  const wanted = node.op === 'and' ? 1 : 0;
  return mapRows(left, context, (row, index, from, to) => {
    const offset = partnered.find(matchKey(left.series[index].labels, matching));
    for (let step = from; step < to; step++) {
      if ((offset === undefined ? 0 : partnered.cells[offset + step]) !== wanted) row.set(step, undefined);
    }
  });
}

/** The terms of `a or b or c`, as far as they match alike. Taken together, a long chain is gone through once. */
function termsOf(node: Binary): Expr[] {
  const clause = ({ matching }: Binary) => JSON.stringify([matching?.keyword, matching?.labels]);
  const terms: Expr[] = [];
  let rest: Expr = node;
  for (
    ;
    rest.kind === 'binary' && rest.op === 'or' && clause(rest) === clause(node);
    rest = withoutParens(rest.left)
  ) {
    terms.push(rest.right);
  }
  return [rest, ...terms.reverse()];
}

/** `or`: at each step, a match group comes from the first term that has it. */
export async function union(node: Binary, context: Context): Promise<Vector> {
  const { matching = ALL_LABELS } = node;
  const heldBefore = context.budget.held;
  const output = new Table(context, 0);
  const owners = new Marks<string>(context);
  for (const [position, term] of termsOf(node).entries()) {
    const vector = await vectorOf(term, context);
    await readRows(vector, context, (row, index) => {
      if (row.isEmpty) return;
      const series = vector.series[index];
      const offset = owners.offsetOf(matchKey(series.labels, matching));
      const { cells } = owners;
      for (let step = 0; step < output.steps; step++) {
        if (row.present[step] !== 0 && (cells[offset + step] ||= position + 1) !== position + 1)
          row.set(step, undefined);
      }
      if (!row.isEmpty) output.merge(output.findOrAdd(series), row, 0, output.steps, node);
    });
    context.budget.held = heldBefore + output.points + owners.points;
  }
  return output;
}
