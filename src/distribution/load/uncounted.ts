// A counter's first sample has nothing before it to be an increase over. A series that appears with its first
// errors, or its first slow requests, thus hides just those. These say how many observations that is.

import { countBelow } from '../../model/collections';
import { formatDuration } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { printSelector } from '../../promql/print';
import type { QueryClient } from '../../sources/client/client';
import type { HistogramSeries } from '../cells/histogram-series';
import type { ScrapeTimes } from '../scrapes';
import { evaluate } from './fetch';
import { onePerHistogram, printCall, printSeries, type HistogramQuery } from './query';
import type { HistogramView } from './view';

/** What series that appear in a range had counted by then. `began` is when the first of all the scrapes was made. */
export function uncountedInScrapes(
  histograms: readonly HistogramSeries[],
  { times, interval }: ScrapeTimes,
  range: TimeRange,
  began: number,
): number {
  // Within an interval of the start, a histogram may only be waiting for its own target's first scrape.
  const beforeFirstScrape = times[0] - began >= interval ? times[0] - interval : Infinity;
  return histograms.reduce((sum, { samples: [first] }) => {
    const scrape = countBelow(times, first.time);
    const lastAbsent = scrape > 0 ? times[scrape - 1] : beforeFirstScrape;
    return times[scrape] > range.start && lastAbsent < range.end ? sum + first.distribution.total : sum;
  }, 0);
}

/** By how much new series' counts exceed their increases, provided that the histogram was there before them. */
function printUncounted(whole: HistogramQuery, window: number): string {
  const query = onePerHistogram(whole);
  const count = (inner: string) => (query.form === 'native' ? `histogram_count(${inner})` : `(${inner})`);
  const last = count(printCall(query, 'last_over_time'));
  const before = `${printSelector(query.matchers)} offset ${formatDuration(window)}`;
  return `sum((${last} - ${count(printSeries(query))} or ${last}) > 0 unless ${before} and on () ${before})`;
}

/** Adds `uncounted` to a view whose total the source worked out. */
export async function withUncounted(client: QueryClient, view: HistogramView): Promise<HistogramView> {
  const { query, time } = view.whole;
  if (query.over?.func !== 'increase') return view;
  const { result } = await evaluate(client, printUncounted(query, query.over.window), time);
  const uncounted = result.type === 'vector' ? (result.samples.at(0)?.value ?? 0) : 0;
  // Less than one observation is the noise of extrapolation.
  return { ...view, uncounted: uncounted >= 1 ? uncounted : 0 };
}
