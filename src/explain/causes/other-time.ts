import type { Matcher } from '../../model/labels/matchers';
import { clock, code, say } from '../../model/text/prose';
import { DAY, formatDuration, HOUR, MINUTE, SECOND } from '../../model/time/duration';
import type { Selector, Subquery } from '../../promql/ast';
import { printExpr, printSelector } from '../../promql/print';
import { isSelector, nodesOf } from '../../promql/walk';
import type { CheckResult, Proposal, Check, CheckContext } from '../findings/check';
import { overWindow, replace, rewrite } from '../findings/edits';
import type { Querier } from '../querier';
import { ancestorsOf, isMoved, modifiersOf, windowOf } from '../syntax';
import { nearestSample } from './sample-search';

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
