import { getLabel } from '../../model/labels/labels';
import { formatFloat } from '../../model/text/numbers';
import { code, codeList, say } from '../../model/text/prose';
import type { Span } from '../../model/text/span';
import type { Expr } from '../../promql/ast';
import { isSelector, withoutParens } from '../../promql/walk';
import { inNumericOrder } from '../causes/spelling';
import type { Check, Checks, ParsedQuery } from '../findings/check';
import { keepsLabel, setVariable, variableIn } from '../findings/edits';
import { MAX_FIXES } from '../limits';
import { seriesQuery } from '../queries';
import { consumerOf, parentOf, picksSeries } from '../syntax';

// A variable's default lets a query run at once. These are the places where it makes the number mean something else.

function unsetIn(query: ParsedQuery, span: Span) {
  const variable = variableIn(query, span);
  return variable && !variable.builtIn && !query.values.get(variable.name) ? variable : undefined;
}

/** The first and last bounds hold next to nothing and everything, so those between make better examples. */
function spreadOver(values: readonly string[]): string[] {
  const at = (i: number) => values[Math.floor(((i + 1) * values.length) / (MAX_FIXES + 1))];
  return [...new Set(Array.from({ length: MAX_FIXES }, (_, i) => at(i)))];
}

const WHY_ONE = new Map([
  [
    'le',
    'Buckets are cumulative, so together they count an observation once for every bucket that it fits in.',
  ],
  ['quantile', 'Different quantiles cannot be combined.'],
]);

const unsetBound: Check = async ({ node, querier, query }) => {
  if (!isSelector(node)) return undefined;
  for (const { name, op, valueSpan } of node.matchers) {
    const [variable, why] = [unsetIn(query, valueSpan), WHY_ONE.get(name)];
    if (!variable || !why || op !== '=~') continue;
    const { call, between } = consumerOf(query, node);
    const merges = (one: Expr) => one.kind === 'aggregation' && !picksSeries(one) && !keepsLabel(one, name);
    // Typed with `=`, it asks for one. A regex may ask for all, as long as they stay apart.
    if (call || (variable.role !== 'value' && !between.some(merges))) continue;
    const { samples, total } = await querier.subset(`group by (${name}) (${seriesQuery(node)})`);
    const values = inNumericOrder(samples.map(({ labels }) => getLabel(labels, name)).filter(Boolean));
    if (values.length < 2) continue;
    return {
      message: say`${code(`$${variable.name}`)} has no value, so every ${name === 'le' ? 'bucket' : name} is selected`,
      detail: say`${why} Choose one of ${codeList(values, 20, 'or', values.length + total - samples.length)}.`,
      proposals: spreadOver(values).map((value) => setVariable(variable.name, value)),
    };
  }
  return undefined;
};

const PERCENTILES = ['50', '95', '99'];

const unsetNumber: Check = ({ node, query }) => {
  if (node.kind !== 'number') return undefined;
  const [variable, parent] = [unsetIn(query, node), parentOf(query.expr, node)];
  if (!variable || parent?.kind !== 'binary') return undefined;
  const divisor = withoutParens(parent.right);
  const isPercentage = parent.op === '/' && divisor.kind === 'number' && divisor.value === 100;
  return {
    message: say`${code(`$${variable.name}`)} has no value, so ${code(formatFloat(node.value))} stands in`,
    detail: say`The result depends on it. Give it a value under the editor.`,
    proposals: isPercentage ? PERCENTILES.map((value) => setVariable(variable.name, value)) : [],
  };
};

/** Run on every node of a valid query that has a variable with no value. They may send requests. */
export const UNSET_VARIABLE_CHECKS: Checks = { 'unset-bound': unsetBound, 'unset-number': unsetNumber };
