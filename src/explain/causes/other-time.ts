import { METRIC_NAME } from '../../model/labels/labels';
import type { Matcher } from '../../model/labels/matchers';
import { clock, code, say } from '../../model/text/prose';
import { DAY, formatDuration, HOUR, MINUTE, SECOND } from '../../model/time/duration';
import type { StepGrid, TimeRange } from '../../model/time/time';
import type { Selector, Subquery } from '../../promql/ast';
import { printExpr, printSelector } from '../../promql/print';
import { isSelector, nodesOf } from '../../promql/walk';
import type { CheckResult, Proposal, Check, CheckContext } from '../findings/check';
import { overWindow, replace, rewrite } from '../findings/edits';
import { SEARCH_DISTANCES } from '../limits';
import type { Querier } from '../querier';
import { ancestorsOf, isMoved, modifiersOf, windowOf } from '../syntax';

// Finds when a selector has samples. Only one series is ever downloaded.

type Edge = 'first' | 'last';

const SEARCH_POINTS = 200;
const FINEST_STEP = 15 * SECOND;

/** All of local data; on a server, the days around the time that the selector reads. */
export function searchedRange(selector: Selector, { info, time }: Querier): TimeRange {
  if (info.span) return info.span;
  const { start, end } = windowOf(selector, time);
  const farthest = Math.max(...SEARCH_DISTANCES);
  // Whole hours, so that selectors with different windows share their requests.
  const hours = (moment: number) => Math.ceil(moment / HOUR) * HOUR;
  return { start: hours(Math.min(start, end - farthest)) - HOUR, end: hours(Math.max(end + farthest, time)) };
}

function searchGrid({ start, end }: TimeRange): StepGrid {
  const step = Math.max(Math.ceil((end - start) / SEARCH_POINTS / SECOND) * SECOND, SECOND);
  return { start: end - Math.floor((end - start) / step) * step, end, step };
}

interface Search {
  readonly selector: string;
  /** `timestamp` drops the name, so it fails on series that differ in nothing else. */
  readonly oneMetric: boolean;
  readonly querier: Querier;
}

/** The time of the first or last sample in a range, found by narrowing. */
async function edgeSample(search: Search, range: TimeRange, edge: Edge): Promise<number | undefined> {
  if (range.end < range.start) return undefined;
  const { selector, oneMetric, querier } = search;
  const grid = searchGrid(range);
  const { step } = grid;
  const edgeOf = async (query: string) => (await querier.overTime(query, grid)).at(edge === 'last' ? -1 : 0);
  const stamp = oneMetric
    ? await edgeOf(`${edge === 'last' ? 'max' : 'min'}(timestamp(${selector}))`)
    : undefined;
  const seen = oneMetric || step <= querier.lookback ? undefined : await edgeOf(`count(${selector})`);
  // A short life can fall between two steps; reading every sample is then cheap.
  const found =
    stamp ?? seen ?? (await edgeOf(`count(last_over_time(${selector}[${formatDuration(step)}]))`));
  if (!found) return undefined;
  const time = stamp ? Math.round(stamp.value * SECOND) : found.time;
  if (step <= (stamp ? FINEST_STEP : SECOND)) return time;
  const closer = {
    start: Math.max(range.start, found.time - step),
    end: Math.min(range.end, found.time + step),
  };
  return (await edgeSample(search, closer, edge)) ?? time;
}

/** The last sample before the end of a selector's window, or else the first after it. */
async function nearestSample(node: Selector, selector: string, querier: Querier) {
  const [window, whole] = [querier.windowOf(node), searchedRange(node, querier)];
  const { result: names } = await querier.labelValues(METRIC_NAME, selector, whole);
  if (names.length === 0) return undefined;
  const search = { selector, oneMetric: names.length === 1, querier };
  const latest = querier.info.span ? whole.end : Math.floor(Date.now() / MINUTE) * MINUTE;
  for (const distance of querier.info.span ? [Infinity] : SEARCH_DISTANCES) {
    const earlier = {
      start: Math.max(whole.start, window.end - distance),
      end: Math.min(whole.end, window.end),
    };
    const last = await edgeSample(search, earlier, 'last');
    if (last !== undefined) return { edge: 'last', time: last } as const;
    const later = {
      start: Math.max(whole.start, window.end),
      end: Math.min(latest, window.end + distance),
    };
    const first = await edgeSample(search, later, 'first');
    if (first !== undefined) return { edge: 'first', time: first } as const;
  }
  return undefined;
}

/** The selector, or else the nearest subquery around it, that has an `offset` or an `@`. */
function moverOf({ query }: CheckContext, selector: Selector): Selector | Subquery | undefined {
  const subqueries = ancestorsOf(query.expr, selector).filter((node) => node.kind === 'subquery');
  return [selector, ...subqueries].find(isMoved);
}

function removeModifiers({ query }: CheckContext, mover: Selector | Subquery): Proposal | undefined {
  const unmoved = printExpr({ ...mover, offset: undefined, at: undefined });
  // In `x - x offset 1d` the offset is the whole point.
  if (nodesOf(query.expr).some((node) => printExpr(node) === unmoved)) return undefined;
  const span = modifiersOf(mover, query.text);
  const text = query.text.slice(span.from, span.to).trim();
  return { title: say`Remove ${code(text)}`, edits: [replace(span, '')] };
}

/** Seconds do not matter after hours, nor hours after months. */
function roughly(distance: number): string {
  const unit = [DAY, HOUR, MINUTE].find((one) => distance >= 100 * one) ?? (distance < SECOND ? 1 : SECOND);
  return formatDuration(Math.round(distance / unit) * unit);
}

function whyTooOld(node: Selector, age: number, querier: Querier): string {
  if (node.kind === 'vectorSelector' && querier.info.lookback === undefined) return '';
  const { start, end } = querier.windowOf(node);
  return age < end - start
    ? '; then it went stale, as when a scrape fails or a target stops exposing it'
    : `, and the selector looks back only ${formatDuration(end - start)}`;
}

function lookFurtherBack(node: Selector, age: number): Proposal | undefined {
  const range = [10 * MINUTE, 30 * MINUTE, HOUR, 6 * HOUR, 25 * HOUR].find((length) => length > age);
  if (node.kind !== 'vectorSelector' || range === undefined) return undefined;
  const window = formatDuration(range);
  return {
    title: say`Take the last value in ${code(window)}`,
    edits: overWindow(node, window, 'last_over_time'),
  };
}

/** Says when the series that these matchers select have samples, if they have any near the time. */
export async function checkTime(
  context: CheckContext,
  node: Selector,
  matchers: readonly Matcher[],
): Promise<CheckResult | undefined> {
  const { querier } = context;
  const selector = printSelector(matchers);
  const window = querier.windowOf(node);
  const found = await nearestSample(node, selector, querier);
  if (!found) return undefined;

  const distance = Math.abs(window.end - found.time);
  const ago = roughly(distance);
  const length = window.end - window.start;
  const reason =
    found.edge === 'first'
      ? say`Its first sample after that is ${ago} later, at ${clock(found.time)}.`
      : say`Its last sample is ${ago} earlier, at ${clock(found.time)}${whyTooOld(node, distance, querier)}.`;
  // Just after a first sample, a window has too few samples to work with.
  const runUp =
    found.edge === 'first' && node.kind === 'matrixSelector' && !querier.info.singleScrape ? length : 0;
  // A live source has nothing to show past the present.
  const latest = querier.info.live ? Date.now() : Infinity;
  // A subquery's steps stay where they are, so only whole steps move what it reads.
  const step = context.steps?.step ?? 1;
  const shift = Math.min(Math.ceil((found.time + runUp - window.end) / step) * step, latest - context.time);
  const mover = moverOf(context, node);
  const read =
    context.steps && context.steps.start < context.steps.end && node.at === undefined
      ? say`at the subquery’s steps, from ${clock(windowOf(node, context.steps.start).end)} to ${clock(window.end)}`
      : say`at ${clock(window.end)}`;
  return {
    message: say`${code(selector)} has no data at this time, but has at another`,
    detail: say`It is read ${read}. ${reason}`,
    proposals: [
      mover && removeModifiers(context, mover),
      // A time that suits a subexpression with an offset may not suit the rest.
      { title: say`Go to ${clock(context.time + shift)}`, shift, scope: mover && context.query.expr },
      found.edge === 'last' ? lookFurtherBack(node, distance) : undefined,
    ],
  };
}

/** Grafana's `$__from` and JavaScript count milliseconds. */
export const atInMilliseconds: Check = (context) => {
  const { node, query } = context;
  const mover = isSelector(node) && moverOf(context, node);
  const span = mover && modifiersOf(mover, query.text);
  const match = span && /@\s*(\d{10})\d{3}\b/.exec(query.text.slice(span.from, span.to));
  if (!match) return undefined;
  const [written, seconds] = match;
  const from = span.from + match.index;
  return {
    message: say`${code('@')} takes seconds, and this time is in milliseconds`,
    detail: say`As it is, it lies thousands of years ahead. In seconds it is ${clock(Number(seconds) * SECOND)}.`,
    proposals: [rewrite({ from, to: from + written.length }, `@ ${seconds}`)],
    mistake: true,
  };
};

export const dataAtAnotherTime: Check = (context) =>
  isSelector(context.node) ? checkTime(context, context.node, context.node.matchers) : undefined;
