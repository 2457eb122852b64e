import { findFamily, type MetadataByFamily } from '../../model/metadata';
import { code, say, type Prose } from '../../model/text/prose';
import { formatDuration, MINUTE } from '../../model/time/duration';
import type { Expr, Selector } from '../../promql/ast';
import { nodesOf, selectorsIn, withoutParens } from '../../promql/walk';
import type { Proposal, Check, CheckContext } from '../findings/check';
import { overWindow, replaceByInput, switchTo, typed } from '../findings/edits';
import { ancestorsOf, COUNTER_FUNCTIONS, inputOf, isCall, isJoin, isMoved, metricOf } from '../syntax';

/** Names that only a gauge has: a level, a share, or a recording rule's rate. */
const GAUGE_NAME = /^up$|_(ratio|percent|celsius|in_flight|inflight|depth|info)$|:(\w+_)?(i?rate|ratio)\w*$/;

/** Whether a metric only ever grows, by its metadata or else by a name that leaves no doubt. */
export function kindOf(selector: Selector, metadata: MetadataByFamily): 'counter' | 'gauge' | undefined {
  const name = metricOf(selector);
  const family = findFamily(metadata, name);
  switch (family?.metadata.type) {
    case 'counter':
    case 'histogram':
      return family.suffix === '_created' ? 'gauge' : 'counter';
    case 'summary':
      return family.suffix === '_sum' || family.suffix === '_count' ? 'counter' : 'gauge';
    case 'gauge':
      // Exporters often declare a counter that they only pass on as a gauge.
      return name.endsWith('_total') ? undefined : 'gauge';
    case 'gaugehistogram':
    case 'info':
    case 'stateset':
      return 'gauge';
    default:
      if (GAUGE_NAME.test(name)) return 'gauge';
      return /^[^:]*_(total|bucket)$/.test(name) ? 'counter' : undefined;
  }
}

const FOR_GAUGES = new Map([
  ['rate', 'deriv'],
  ['irate', 'deriv'],
  ['increase', 'delta'],
]);
const FOR_COUNTERS = new Map([
  ['deriv', 'rate'],
  ['delta', 'increase'],
]);

/** A clock is a gauge, but one that only moves forward, so its rate is sound. */
const CLOCK = /(timestamp|_time)(_seconds)?$/;

/** The ranges to try on a selector that has none. A dashboard's query gets the dashboard's, if that is long enough. */
export function usualWindows({ query, querier }: CheckContext): string[] {
  const fixed = formatDuration(Math.max(5 * MINUTE, 4 * (querier.info.sampleInterval ?? 0)));
  return query.variables.length > 0 ? ['$__rate_interval', fixed] : [fixed];
}

export function addRate(context: CheckContext, selectors: readonly Selector[], title: Prose): Proposal[] {
  return usualWindows(context).map((window) => ({
    title,
    edits: selectors.flatMap((one) => overWindow(one, window, 'rate')),
  }));
}

export const rateOfGauge: Check = ({ node, metadata, query }) => {
  const instead = node.kind === 'call' && FOR_GAUGES.get(node.name);
  const input = instead ? inputOf(node) : undefined;
  if (!instead || input?.kind !== 'matrixSelector') return undefined;
  if (kindOf(input, metadata) !== 'gauge' || CLOCK.test(metricOf(input))) return undefined;
  const family = findFamily(metadata, metricOf(input));
  const quantiles = family?.metadata.type === 'summary' && !family.suffix;
  return {
    message: say`${code(node.name)} is for counters, and ${code(metricOf(input))} ${quantiles ? 'holds a summary’s quantiles' : 'is a gauge'}`,
    detail: say`Each fall is taken for a restart from zero, so the result is too high and never negative.`,
    proposals: [
      switchTo(node, instead),
      {
        title: say`Use the ${quantiles ? 'quantiles as they are' : 'gauge as it is'}`,
        edits: replaceByInput(query, node, input),
      },
    ],
  };
};

export const gaugeFunctionOnCounter: Check = ({ node, metadata }) => {
  const instead = node.kind === 'call' && FOR_COUNTERS.get(node.name);
  const input = instead ? inputOf(node) : undefined;
  if (!instead || input?.kind !== 'matrixSelector' || kindOf(input, metadata) !== 'counter') return undefined;
  return {
    message: say`${code(node.name)} is for gauges, and ${code(metricOf(input))} is a counter`,
    detail: say`It does not allow for resets, so a restart shows as a large negative value.`,
    proposals: [switchTo(node, instead)],
  };
};

/** Whether an expression only adds up selectors, so that `rate` can move inside it. */
function addsUp(expr: Expr): boolean {
  const node = withoutParens(expr);
  if (node.kind === 'aggregation') return node.op === 'sum' && addsUp(node.expr);
  if (node.kind === 'binary') return node.op === '+' && addsUp(node.left) && addsUp(node.right);
  return node.kind === 'vectorSelector';
}

export const rateOfSum: Check = (context) => {
  const { node, query } = context;
  if (!isCall(node, ...COUNTER_FUNCTIONS)) return undefined;
  const subquery = inputOf(node);
  if (subquery?.kind !== 'subquery') return undefined;
  const sum = withoutParens(subquery.expr);
  if (sum.kind === 'vectorSelector' || !addsUp(sum)) return undefined;
  const inside = selectorsIn(sum).flatMap((selector) =>
    overWindow(selector, typed(query, subquery.range), node.name),
  );
  return {
    message: say`${code(node.name)} of a sum misreads restarts`,
    detail: say`When one counter resets or goes away the sum falls, and ${code(node.name)} takes that for a reset of the whole sum: a huge false spike. Take ${code(node.name)} of each series first, then add.`,
    proposals: [
      !isMoved(subquery)
        ? {
            title: say`Move ${code(node.name)} inside the sum`,
            edits: [...inside, ...replaceByInput(query, node, sum)],
          }
        : undefined,
    ],
  };
};

/** Whether a node passes its input's running totals on to the graph. */
function passesTotals(node: Expr): boolean {
  if (node.kind === 'aggregation') return ['sum', 'avg', 'min', 'max', 'topk', 'bottomk'].includes(node.op);
  if (node.kind === 'binary')
    return node.op === '+' || (!isJoin(node) && (node.op === '*' || node.op === '/'));
  return node.kind === 'paren' || isCall(node, 'label_replace', 'label_join', 'sort', 'sort_desc');
}

export const rawCounterGraphed: Check = (context) => {
  const { node, query, graphed, metadata, querier } = context;
  if (!graphed || querier.info.singleScrape) return undefined;
  const isRaw = (one: Expr): one is Selector =>
    one.kind === 'vectorSelector' &&
    kindOf(one, metadata) === 'counter' &&
    ancestorsOf(query.expr, one).every(passesTotals);
  if (!isRaw(node)) return undefined;
  return {
    severity: 'note',
    message: say`${code(metricOf(node))} is a counter, graphed as it is`,
    detail: say`The line shows the total since each process started: it only climbs, and falls at a restart. Its rate shows what is happening.`,
    proposals: addRate(context, nodesOf(query.expr).filter(isRaw), say`Graph its ${code('rate')}`),
  };
};
