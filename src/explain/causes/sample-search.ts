import { METRIC_NAME } from '../../model/labels/labels';
import { formatDuration, HOUR, MINUTE, SECOND } from '../../model/time/duration';
import type { StepGrid, TimeRange } from '../../model/time/time';
import type { Selector } from '../../promql/ast';
import { SEARCH_DISTANCES } from '../limits';
import type { Querier } from '../querier';
import { windowOf } from '../syntax';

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
export async function nearestSample(node: Selector, selector: string, querier: Querier) {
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
