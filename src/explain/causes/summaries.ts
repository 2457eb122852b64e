import { getLabel, METRIC_NAME } from '../../model/labels/labels';
import { equalMatcher, formatMatcher, nameMatcher } from '../../model/labels/matchers';
import { code, codeList, say } from '../../model/text/prose';
import type { Expr, Selector } from '../../promql/ast';
import { printSelector } from '../../promql/print';
import { isSelector, withoutParens } from '../../promql/walk';
import type { Proposal, Check, CheckContext } from '../findings/check';
import { replace, typed } from '../findings/edits';
import { BUCKET_FUNCTIONS, consumerOf, isBuckets } from '../histogram-calls';
import { seriesQuery, withMatchers } from '../queries';
import { isCall, isMoved, metricOf, modifiersOf, selectorsIn } from '../syntax';
import { matchersInBraces } from '../tree/edits/matchers';
import { seriesNamed } from './histogram-kinds';
import { splitSuffix } from './histogram-rewrites';
import { closestTo, inNumericOrder } from './spelling';

/** The selector that is asked for buckets: a `_bucket` with no series, or any other under a histogram function. */
async function askedForBuckets(context: CheckContext): Promise<Selector | undefined> {
  const { node } = context;
  if (isCall(node, ...BUCKET_FUNCTIONS)) return selectorsIn(node).find((one) => !isBuckets(one));
  if (!isSelector(node) || !isBuckets(node)) return undefined;
  return (await seriesNamed(context, node, metricOf(node))).length === 0 ? node : undefined;
}

function readQuantile(
  { query }: CheckContext,
  call: Expr,
  selector: Selector,
  family: string,
  value: string,
): Proposal {
  const quantile = equalMatcher('quantile', value);
  const kept = matchersInBraces(selector)
    .filter(({ name }) => ![METRIC_NAME, 'le', 'quantile'].includes(name))
    .map((matcher) => `, ${typed(query, matcher)}`);
  const own = printSelector([nameMatcher(family), quantile]);
  const modifiers = isMoved(selector) ? typed(query, modifiersOf(selector, query.text)) : '';
  return {
    title: say`Read the summary’s ${code(formatMatcher(quantile))}`,
    edits: [replace(call, `${own.slice(0, -1)}${kept.join('')}}${modifiers}`)],
    scope: call,
  };
}

export const summaryHasNoBuckets: Check = async (context) => {
  const selector = await askedForBuckets(context);
  const { family } = splitSuffix(selector ? metricOf(selector) : '');
  if (!selector || family === '') return undefined;
  const series = seriesQuery(withMatchers(selector, [nameMatcher(family)]));
  const { samples } = await context.querier.subset(`group by (quantile) (${series})`);
  const quantiles = inNumericOrder(samples.flatMap(({ labels }) => getLabel(labels, 'quantile') || []));
  if (quantiles.length === 0) return undefined;
  const { call } = consumerOf(context.query, selector);
  const asked = isCall(call, 'histogram_quantile') ? withoutParens(call.args[0]) : undefined;
  const closest = asked?.kind === 'number' ? closestTo(asked.value, quantiles) : [];
  return {
    message: say`${code(family)} is a summary, which has no buckets`,
    detail: say`Each process works out its own quantiles, here ${codeList(quantiles)}. They can be read as they are, but not combined or turned into others.`,
    proposals: closest.map((value) => call && readQuantile(context, call, selector, family, value)),
    mistake: true,
  };
};
