import { formatDuration, HOUR, MINUTE, SECOND } from '../../model/duration';
import { METRIC_NAME } from '../../model/labels';
import type { Matcher } from '../../model/matchers';
import { insertAt } from '../../model/span';
import { LOOKBACK } from '../../model/stock';
import type { TimeRange } from '../../model/time';
import type { Selector } from '../../promql/ast';
import { printSelector } from '../../promql/print';
import { isSelector } from '../../promql/walk';
import { callOn, replace } from '../findings/edits';
import type { Diagnosis, Proposal, Rule, Site } from '../findings/finding';
import { SEARCH_DISTANCES } from '../limits';
import type { Probe } from '../probe';
import { clock, code, say } from '../prose';
import { windowOf } from '../syntax';

type Edge = 'first' | 'last';

const SEARCH_POINTS = 200;
const FINEST_STEP = 15 * SECOND;

/** All of local data; on a server, the days around the time that the selector reads. */
export function searchedRange(selector: Selector, { info, time }: Probe): TimeRange {
  if (info.span) return info.span;
  const { start, end } = windowOf(selector, time);
  const farthest = Math.max(...SEARCH_DISTANCES);
  // Whole hours, so that selectors with different windows share their requests.
  const hours = (moment: number) => Math.ceil(moment / HOUR) * HOUR;
  return { start: hours(Math.min(start, end - farthest)) - HOUR, end: hours(Math.max(end + farthest, time)) };
}

/** The time of the first or last sample in a range, found by narrowing. Only one series is ever downloaded. */
async function edgeSample(
  selector: string,
  { start, end }: TimeRange,
  edge: Edge,
  probe: Probe,
): Promise<number | undefined> {
  if (end < start) return undefined;
  const step = Math.max(Math.ceil((end - start) / SEARCH_POINTS / SECOND) * SECOND, SECOND);
  const grid = { start: end - Math.floor((end - start) / step) * step, end, step };
  const stamps = await probe.overTime(`${edge === 'last' ? 'max' : 'min'}(timestamp(${selector}))`, grid);
  // A short life can fall between two steps; reading every sample is then cheap.
  const anyInStep = `count(last_over_time(${selector}[${formatDuration(step)}]))`;
  const found = (stamps.length > 0 ? stamps : await probe.overTime(anyInStep, grid)).at(
    edge === 'last' ? -1 : 0,
  );
  if (!found) return undefined;
  const { time } = found;
  const stamp = stamps.length > 0 ? Math.round(found.value * SECOND) : time;
  if (step <= FINEST_STEP) return stamp;
  const closer = { start: Math.max(start, time - step), end: Math.min(end, time + step) };
  return (await edgeSample(selector, closer, edge, probe)) ?? stamp;
}

async function nearestSample(selector: string, window: TimeRange, whole: TimeRange, probe: Probe) {
  const latest = probe.info.span ? whole.end : Math.floor(Date.now() / MINUTE) * MINUTE;
  for (const distance of probe.info.span ? [Infinity] : SEARCH_DISTANCES) {
    const earlier = {
      start: Math.max(whole.start, window.end - distance),
      end: Math.min(whole.end, window.end),
    };
    const last = await edgeSample(selector, earlier, 'last', probe);
    if (last !== undefined) return { edge: 'last', time: last } as const;
    const later = {
      start: Math.max(whole.start, window.end),
      end: Math.min(latest, window.end + distance),
    };
    const first = await edgeSample(selector, later, 'first', probe);
    if (first !== undefined) return { edge: 'first', time: first } as const;
  }
  return undefined;
}

function removeModifiers({ query }: Site, node: Selector): Proposal | undefined {
  if (node.offset === undefined && node.at === undefined) return undefined;
  const from =
    node.kind === 'matrixSelector' ? query.text.indexOf(']', node.range.to) + 1 : node.selectorSpan.to;
  const span = { from, to: node.to };
  return { label: say`Remove ${code(query.text.slice(from, node.to).trim())}`, edits: [replace(span, '')] };
}

function lookFurtherBack(node: Selector, age: number): Proposal | undefined {
  const range = [10 * MINUTE, 30 * MINUTE, HOUR, 6 * HOUR, 25 * HOUR].find((length) => length > age);
  if (node.kind !== 'vectorSelector' || range === undefined) return undefined;
  const window = `[${formatDuration(range)}]`;
  return {
    label: say`Take the last value in ${code(formatDuration(range))}`,
    edits: [insertAt(node.selectorSpan.to, window), ...callOn(node, 'last_over_time')],
  };
}

/** Says when the series that these matchers select have samples, if they have any near the time. */
export async function diagnoseTime(
  site: Site,
  node: Selector,
  matchers: readonly Matcher[],
): Promise<Diagnosis | undefined> {
  const { probe } = site;
  const selector = printSelector(matchers);
  const whole = searchedRange(node, probe);
  if ((await probe.labelValues(METRIC_NAME, selector, whole)).result.length === 0) return undefined;
  const window = windowOf(node, probe.time);
  const found = await nearestSample(selector, window, whole, probe);
  if (!found) return undefined;

  const distance = Math.abs(window.end - found.time);
  const ago = formatDuration(distance < SECOND ? distance : Math.round(distance / SECOND) * SECOND);
  const length = window.end - window.start;
  const reason =
    found.edge === 'first'
      ? say`Its first sample after that is ${ago} later, at ${clock(found.time)}.`
      : node.kind === 'vectorSelector' && distance < LOOKBACK
        ? say`Its last sample is ${ago} earlier, at ${clock(found.time)}; then it went stale, as when a scrape fails or a target stops exposing it.`
        : say`Its last sample is ${ago} earlier, at ${clock(found.time)}, and the selector looks back only ${formatDuration(length)}.`;
  // Just after a first sample, a window has too few samples to work with.
  const runUp =
    found.edge === 'first' && node.kind === 'matrixSelector' && !probe.info.singleScrape ? length : 0;
  // A live source has nothing to show past the present.
  const latest = probe.info.live ? Date.now() : Infinity;
  const shift = Math.min(found.time + runUp - window.end, latest - site.time);
  return {
    title: say`${code(selector)} has no data at this time, but has at another`,
    detail: say`It is read at ${clock(window.end)}. ${reason}`,
    proposals: [
      removeModifiers(site, node),
      { label: say`Go to ${clock(site.time + shift)}`, shift },
      found.edge === 'last' ? lookFurtherBack(node, distance) : undefined,
    ],
  };
}

export const dataAtAnotherTime: Rule = {
  id: 'other-time',
  examine: (site) => (isSelector(site.node) ? diagnoseTime(site, site.node, site.node.matchers) : undefined),
};
