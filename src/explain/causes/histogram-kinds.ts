import { nameMatcher } from '../../model/labels/matchers';
import type { VectorSample } from '../../model/results';
import { code, say } from '../../model/text/prose';
import type { Selector } from '../../promql/ast';
import { isSelector } from '../../promql/walk';
import type { Check, CheckContext } from '../findings/check';
import { consumerOf } from '../histogram-calls';
import { seriesQuery, withMatchers } from '../queries';
import { metricOf } from '../syntax';
import { splitSuffix, toClassic, toNative } from './histogram-rewrites';

const ENOUGH_TO_TELL = 20;

/** A few series of another metric, read where the selector reads. */
export async function seriesNamed(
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
  const family = isSelector(node) ? metricOf(node) : '';
  if (!isSelector(node) || family === '' || (await seriesNamed(context, node, family)).length > 0)
    return undefined;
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
