import { labelSets } from '../../model/labels/label-sets';
import type { Labels } from '../../model/labels/labels';
import { formatMatcher } from '../../model/labels/matchers';
import { code, say, seriesCount } from '../../model/text/prose';
import { formatCount } from '../../model/text/strings';
import { printExpr } from '../../promql/print';
import { selectorsIn } from '../../promql/walk';
import type { Evidence, Check } from '../findings/check';
import { callOn, surround } from '../findings/edits';
import { MAX_EXAMPLES, MAX_FETCHED_GROUPS } from '../limits';
import { explainHistograms, hasNoQuantile, WHY_NO_QUANTILE } from '../nodes/quantile';
import { seriesQuery } from '../queries';
import { hasSeries, inputOf, isCall } from '../syntax';
import { removeMatcher } from '../tree/edits/matchers';

function share(count: number, total: number): string {
  if (count < total) return `${formatCount(count)} of ${seriesCount(total)}`;
  return total === 1 ? 'the one series' : `all ${seriesCount(total)}`;
}

/** A series with no labels would show as a bare `{}`. */
function examplesOf(series: readonly { readonly labels: Labels }[]): Evidence | undefined {
  const rows = series.slice(0, MAX_EXAMPLES).map(({ labels }) => ({ labels }));
  return rows.some(({ labels }) => labels.length > 0) ? { rows, marked: [] } : undefined;
}

export const divisionByZero: Check = async ({ node, querier }) => {
  if (node.kind !== 'binary' || (node.op !== '/' && node.op !== '%') || !hasSeries(node.right))
    return undefined;
  const { samples } = await querier.subset(printExpr(node));
  const odd = samples.filter(({ value, histogram }) => !histogram && !Number.isFinite(value));
  if (odd.length === 0 || (await querier.count(`(${seriesQuery(node.right)}) == 0`)) === 0) return undefined;
  return {
    severity: 'note',
    message: say`The denominator is zero for ${share(odd.length, samples.length)}`,
    detail: say`0 / 0 is NaN, as for a ratio with no traffic, and anything else over 0 is infinite. A graph shows a gap, and a ${code('sum')} or ${code('avg')} over it is spoilt too.`,
    evidence: examplesOf(odd),
    proposals: [{ title: say`Leave out zero denominators`, edits: surround(node.right, '(', ' != 0)') }],
  };
};

export const quantileUndefined: Check = async ({ node, querier, query }) => {
  if (!isCall(node, 'histogram_quantile')) return undefined;
  // The results are few enough to fetch, but their buckets may not be: those of a few that are NaN tell why.
  const { samples } = await querier.subset(printExpr(node));
  const undefinedOnes = samples.filter(({ value }) => Number.isNaN(value));
  const keys = labelSets(undefinedOnes.slice(0, MAX_FETCHED_GROUPS));
  if (keys.length === 0) return undefined;
  const { histograms, parameters, total } = await explainHistograms(node, querier, keys);
  const methods = histograms.map((histogram) => histogram.quantile(parameters[0]).method);
  const method = methods.find(hasNoQuantile);
  if (!method || method === 'invalid-quantile') return undefined;
  const affected = histograms.filter((_, i) => methods[i] === method);
  const some = affected.length < undefinedOnes.length;
  const extent = ` That is the cause for ${total > histograms.length ? 'at least ' : ''}${formatCount(affected.length)} of them.`;
  return {
    severity: method === 'empty' ? 'note' : 'warning',
    message: say`The quantile is NaN for ${share(undefinedOnes.length, samples.length)}`,
    detail: say`${WHY_NO_QUANTILE[method]}${some ? extent : ''}`,
    evidence: examplesOf(affected),
    proposals: selectorsIn(node).flatMap((selector) =>
      selector.matchers
        .filter(({ name }) => name === 'le' && method !== 'empty')
        .map((matcher) => ({
          title: say`Remove ${code(formatMatcher(matcher))}`,
          edits: removeMatcher(selector, matcher, query.text),
        })),
    ),
  };
};

export const scalarOfMany: Check = async ({ node, querier }) => {
  const input = isCall(node, 'scalar') ? inputOf(node) : undefined;
  const count = input ? await querier.count(seriesQuery(input)) : 1;
  if (!input || count === 1) return undefined;
  return {
    message: say`${code('scalar')} gets ${seriesCount(count)}, so it gives NaN`,
    detail: say`It needs exactly one.`,
    proposals: ['sum', 'max'].map((op) => ({
      title: say`Take their ${code(op)}`,
      edits: callOn(input, op),
    })),
  };
};
