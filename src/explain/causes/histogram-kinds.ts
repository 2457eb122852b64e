import { getLabel, METRIC_NAME } from '../../model/labels/labels';
import { equalMatcher, formatMatcher, nameMatcher } from '../../model/labels/matchers';
import type { VectorSample } from '../../model/results';
import { code, codeList, say } from '../../model/text/prose';
import type { Expr, Selector } from '../../promql/ast';
import { printSelector } from '../../promql/print';
import { isSelector, selectorsIn, withoutParens } from '../../promql/walk';
import type { Check, CheckContext, Proposal } from '../findings/check';
import { replace, typed } from '../findings/edits';
import { seriesQuery, withMatchers } from '../queries';
import { BUCKET_FUNCTIONS, consumerOf, isBuckets, isCall, isMoved, metricOf, modifiersOf } from '../syntax';
import { matchersInBraces } from '../tree/edits/matchers';
import { splitSuffix, toClassic, toNative } from './histogram-rewrites';
import { closestTo, inNumericOrder } from './spelling';

const ENOUGH_TO_TELL = 20;

/** A few series of another metric, read where the selector reads. */
async function seriesNamed(
  { querier }: CheckContext,
  selector: Selector,
  name: string,
): Promise<readonly VectorSample[]> {
  return (await querier.subset(seriesQuery(withMatchers(selector, [nameMatcher(name)])), ENOUGH_TO_TELL))
    .samples;
}

export const classicQueryOnNative: Check = async (context) => {
  const { node: selector } = context;
  if (!isSelector(selector)) return undefined;
  const { family, suffix } = splitSuffix(metricOf(selector));
  if (suffix === '' || (await seriesNamed(context, selector, family + suffix)).length > 0) return undefined;
  if (!(await seriesNamed(context, selector, family)).some(({ histogram }) => histogram)) return undefined;
  const { call, between } = consumerOf(context.query, selector);
  // The rewrite may wrap the functions and sums around the selector, so the outermost of them is what is tried.
  const scope =
    call ?? between.find((node, i) => between[i + 1]?.kind !== 'aggregation' && node.kind !== 'binary');
  return {
    message: say`${code(family)} is a native histogram, but the query is for a classic one`,
    detail: say`A native histogram is one series that holds its buckets, count and sum, so there is no ${code('_bucket')}, ${code('_count')} or ${code('_sum')} series and no ${code('le')} label.`,
    proposals: [
      { title: say`Rewrite for the native histogram`, edits: toNative(context.query, family), scope },
    ],
    mistake: true,
  };
};

export const nativeQueryOnClassic: Check = async (context) => {
  const { node, query } = context;
  if (!isSelector(node)) return undefined;
  const family = metricOf(node);
  if (family === '' || (await seriesNamed(context, node, family)).length > 0) return undefined;
  if ((await seriesNamed(context, node, `${family}_bucket`)).length === 0) return undefined;
  const { call } = consumerOf(query, node);
  const title = call ? say`Rewrite for the classic histogram` : say`Use ${code(`${family}_count`)}`;
  return {
    message: say`${code(family)} is a classic histogram, but the query is for a native one`,
    detail: say`No series has the bare name. A classic histogram is ${code('_bucket')} series with an ${code('le')} label, which aggregations must keep, and a ${code('_count')} and a ${code('_sum')}.`,
    proposals: [{ title, edits: toClassic(query, family, family), scope: call }],
    mistake: true,
  };
};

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
