import { code, say } from '../../model/text/prose';
import type { Aggregation, Expr, Selector } from '../../promql/ast';
import { isSelector, selectorsIn } from '../../promql/walk';
import type { Check } from '../findings/check';
import { keepLabel, keepsLabel, renameMetric, switchTo } from '../findings/edits';
import {
  BUCKET_FUNCTIONS,
  consumerOf,
  isBuckets,
  isCall,
  metricOf,
  operationOf,
  picksSeries,
} from '../syntax';
import { addRate, kindOf } from './counters';

function dropsLe(node: Expr): node is Aggregation {
  return node.kind === 'aggregation' && !picksSeries(node) && !keepsLabel(node, 'le');
}

/** In a join, only some operands supply the result's labels; the others may be aggregated at will. */
function suppliesLabels(path: readonly Expr[], selector: Selector): boolean {
  return path.every((node) => {
    if (node.kind !== 'binary' || node.op === 'or') return true;
    const side =
      node.group?.keyword === 'group_right' || node.left.kind === 'number' ? node.right : node.left;
    return side.from <= selector.from && selector.to <= side.to;
  });
}

export const leDropped: Check = ({ node, query }) => {
  if (!isCall(node, ...BUCKET_FUNCTIONS)) return undefined;
  const paths = selectorsIn(node)
    .filter(isBuckets)
    .map((selector) => ({ selector, ...consumerOf(query, selector) }));
  const own = paths.filter(
    ({ selector, call, between }) => call === node && suppliesLabels(between, selector),
  );
  const droppers = [...new Set(own.flatMap(({ between }) => between.filter(dropsLe)))];
  if (droppers.length === 0) return undefined;
  return {
    message: say`${code(droppers[0].op)} removes the ${code('le')} label that ${code(node.name)} needs`,
    detail: say`${code('le')} says which bucket a series counts. Without it the buckets are merged into one number, and the result is empty.`,
    proposals: [
      {
        title: say`Keep ${code('le')}`,
        edits: droppers.flatMap((one) => keepLabel(one, 'le', true, query.text)),
      },
    ],
    mistake: true,
  };
};

export const bucketsSummed: Check = ({ node, query }) => {
  if (!isSelector(node) || !isBuckets(node) || node.matchers.some(({ name }) => name === 'le'))
    return undefined;
  const { call, between } = consumerOf(query, node);
  const sum = between.find(dropsLe);
  if (call || sum?.op !== 'sum') return undefined;
  const count = metricOf(node).replace(/bucket$/, 'count');
  return {
    message: say`${code('sum')} adds up the buckets of ${code(metricOf(node))}`,
    detail: say`Buckets are cumulative, so without ${code('le')} each observation is counted once for every bucket that it fits in.`,
    proposals: [
      { title: say`Count with ${code(count)}`, edits: renameMetric(node, count, query.text), scope: sum },
      { title: say`Keep ${code('le')}`, edits: keepLabel(sum, 'le', true, query.text), scope: sum },
    ],
  };
};

export const quantileOfBuckets: Check = ({ node, query }) => {
  const name = operationOf(node);
  if (name !== 'quantile' && name !== 'quantile_over_time') return undefined;
  const buckets = selectorsIn(node).find(
    (one) =>
      isBuckets(one) &&
      !consumerOf(query, one).call &&
      !one.matchers.some((matcher) => matcher.name === 'le'),
  );
  if (!buckets) return undefined;
  return {
    message: say`${code(name)} ranks the counts of ${code(metricOf(buckets))}, not what was observed`,
    detail: say`It does not read ${code('le')}. For a quantile of the observations, use ${code('histogram_quantile')} on the buckets’ ${code('rate')}.`,
    proposals: [
      node.kind === 'aggregation' && !node.grouping ? switchTo(node, 'histogram_quantile') : undefined,
    ],
  };
};

export const quantileWithoutRate: Check = (context) => {
  const { node, query, metadata, querier } = context;
  // With one scrape, the totals are all there is.
  if (!isCall(node, ...BUCKET_FUNCTIONS) || querier.info.singleScrape) return undefined;
  const raw = selectorsIn(node).filter((selector) => {
    const { call, between } = consumerOf(query, selector);
    const differenced = between.some(
      (one) => one.kind === 'subquery' || (one.kind === 'binary' && one.op === '-'),
    );
    const cumulative = selector.kind === 'vectorSelector' && kindOf(selector, metadata) === 'counter';
    return call === node && cumulative && !differenced && suppliesLabels(between, selector);
  });
  if (raw.length === 0) return undefined;
  return {
    message: say`${code(node.name)} has no ${code('rate')} inside`,
    detail: say`The buckets of ${code(metricOf(raw[0]))} count everything since each process started, so the result covers all of that time and hardly moves in an incident.`,
    proposals: addRate(context, raw, say`Add ${code('rate')}`),
  };
};
