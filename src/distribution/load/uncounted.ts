// A counter's first sample has nothing before it to be an increase over. A series that appears with its first
// errors, or its first slow requests, thus hides just those. These say how many observations that is.

import { countBelow } from '../../model/collections';
import { formatDuration } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { printSelector } from '../../promql/print';
import type { QueryClient } from '../../sources/client/client';
import type { Track } from '../cells/tracks';
import type { Rounds } from '../scrapes';
import { evaluate } from './fetch';
import { representatives, selected, seriesQuery, type Recipe } from './recipe';
import type { HistogramView } from './view';

/** What series that appear in a range had counted by then. `began` is when the first of all the scrapes was made. */
export function uncountedInScrapes(
  tracks: readonly Track[],
  { times, interval }: Rounds,
  range: TimeRange,
  began: number,
): number {
  // Within an interval of the start, a histogram may only be waiting for its own target's first scrape.
  const beforeFirstRound = times[0] - began >= interval ? times[0] - interval : Infinity;
  return tracks.reduce((sum, { readings: [first] }) => {
    const round = countBelow(times, first.time);
    const lastAbsent = round > 0 ? times[round - 1] : beforeFirstRound;
    return times[round] > range.start && lastAbsent < range.end ? sum + first.distribution.total : sum;
  }, 0);
}

/** By how much new series' counts exceed their increases, provided that the histogram was there before them. */
function uncountedQuery(whole: Recipe, window: number): string {
  const recipe = representatives(whole);
  const count = (query: string) => (recipe.form === 'native' ? `histogram_count(${query})` : `(${query})`);
  const last = count(selected(recipe, 'last_over_time'));
  const before = `${printSelector(recipe.matchers)} offset ${formatDuration(window)}`;
  return `sum((${last} - ${count(seriesQuery(recipe))} or ${last}) > 0 unless ${before} and on () ${before})`;
}

/** Adds `uncounted` to a view whose total the source worked out. */
export async function withUncounted(client: QueryClient, view: HistogramView): Promise<HistogramView> {
  const { recipe, time } = view.whole;
  if (recipe.over?.func !== 'increase') return view;
  const { result } = await evaluate(client, uncountedQuery(recipe, recipe.over.window), time);
  const uncounted = result.type === 'vector' ? (result.samples.at(0)?.value ?? 0) : 0;
  // Less than one observation is the noise of extrapolation.
  return { ...view, uncounted: uncounted >= 1 ? uncounted : 0 };
}
