import { countBelow } from '../../model/collections';
import { nameMatcher } from '../../model/labels/matchers';
import type { SeriesExemplars } from '../../model/metadata';
import { Pacer } from '../../model/pacer';
import { formatDuration, HOUR } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { printSelector } from '../../promql/print';
import type { QueryClient, Request } from '../../sources/client/client';
import { readHistograms, type HistogramSeries } from '../cells/histogram-series';
import { MAX_RAW_SAMPLES, MAX_SCRAPES } from '../limits';
import { findScrapeTimes, type ScrapeTimes } from '../scrapes';
import { evaluate, TooManySeries } from './fetch';
import {
  gainsView,
  lastScrapeView,
  queriedSeriesView,
  scrapesView,
  stepsView,
  summedSeriesView,
} from './methods';
import { onePerHistogram, printCall, printSeries, type HistogramQuery } from './query';
import type { HistogramView, Plan, ViewOptions } from './view';

/**
 * What series that appear in a range had counted by then; `began` is when the first of all the scrapes was made.
 * A counter's first sample is no increase, so a series that appears with its first errors hides just those.
 */
function uncountedInScrapes(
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
async function withUncounted(client: QueryClient, view: HistogramView): Promise<HistogramView> {
  const { query, time } = view.whole;
  if (query.over?.func !== 'increase') return view;
  const { result } = await evaluate(client, printUncounted(query, query.over.window), time);
  const uncounted = result.type === 'vector' ? (result.samples.at(0)?.value ?? 0) : 0;
  // Less than one observation is the noise of extrapolation.
  return { ...view, uncounted: uncounted >= 1 ? uncounted : 0 };
}

/** Every sample of the histogram, unless there are too many. */
async function readScrapes(client: QueryClient, { matchers }: HistogramQuery, span: TimeRange, pacer: Pacer) {
  const samples = `${printSelector(matchers)}[${formatDuration(span.end - span.start + 1)}]`;
  const limit = { samples: MAX_RAW_SAMPLES };
  if (span.end > span.start && !(await client.checkSize(samples, span.end, limit)).fits) return undefined;
  return readHistograms((await evaluate(client, samples, span.end)).result, pacer);
}

/** `gaugeHint` is what the samples say of themselves. */
export function planFor(options: ViewOptions, gaugeHint = false): Plan {
  const { metric, filters } = options;
  return {
    ...options,
    base: { form: metric.form, matchers: [nameMatcher(metric.name), ...filters] },
    gauge: options.gauge ?? (metric.gauge || gaugeHint),
    sampleMeasure: metric.perSecond ? 'rate' : 'count',
  };
}

async function detailedView(client: QueryClient, options: ViewOptions): Promise<HistogramView> {
  const pacer = new Pacer(client.signal);
  const { scrapes } = options;
  const histograms = scrapes && (await readScrapes(client, planFor(options).base, scrapes, pacer));
  const plan = planFor(options, histograms?.[0]?.samples[0].distribution.native?.resetHint === 'gauge');
  if (!histograms)
    return plan.acrossSeries ? queriedSeriesView(client, plan, pacer) : stepsView(client, plan);
  if (histograms.every(({ samples }) => samples.length === 1)) return lastScrapeView(plan, histograms);
  if (plan.acrossSeries && (plan.gauge || plan.lifetime)) return lastScrapeView(plan, histograms);
  const scrapeTimes = findScrapeTimes(histograms);
  const uncounted = plan.gauge ? 0 : uncountedInScrapes(histograms, scrapeTimes, plan.range, scrapes.start);
  if (plan.acrossSeries) return { ...(await gainsView(plan, histograms, scrapeTimes, pacer)), uncounted };
  const wantsSteps = plan.stepChosen || plan.window !== undefined;
  return !wantsSteps && scrapeTimes.inStep && scrapeTimes.times.length <= MAX_SCRAPES
    ? { ...(await scrapesView(plan, histograms, scrapeTimes, pacer)), uncounted }
    : stepsView(client, plan);
}

async function viewWithinLimits(client: QueryClient, options: ViewOptions): Promise<HistogramView> {
  const { scrapes } = options;
  try {
    return await detailedView(client, options);
  } catch (error) {
    const triedSums = !scrapes && !options.acrossSeries;
    if (!(error instanceof TooManySeries) || triedSums) throw error;
    const overTime = !options.acrossSeries && scrapes && scrapes.end > scrapes.start;
    return (overTime ? stepsView : summedSeriesView)(client, planFor(options));
  }
}

/**
 * The heatmaps for a request. Scrapes that the user holds are drawn from their own samples, with nothing extrapolated;
 * anything else, and scrapes too many or too disorderly for that, through a range query.
 */
export async function loadView(client: QueryClient, options: ViewOptions): Promise<HistogramView> {
  const view = await viewWithinLimits(client, options);
  return options.withLosses && view.uncounted === undefined ? withUncounted(client, view) : view;
}

export function viewRequest(options: ViewOptions): Request<HistogramView> {
  return { subject: ['histogram view', options], send: (client) => loadView(client, options) };
}

function exemplarRange({ method, heatmaps, whole }: HistogramView, remote: boolean): TimeRange {
  const { time, query } = whole;
  if (method !== 'series') return { start: heatmaps[0].start, end: heatmaps[0].end };
  if (query.over?.func === 'increase') return { start: time - query.over.window, end: time };
  // A scrape's exemplars are of any age, and may carry a clock other than the scrape's.
  return remote ? { start: time - HOUR, end: time } : { start: 0, end: Number.MAX_SAFE_INTEGER };
}

export function exemplarsRequest(view: HistogramView, remote: boolean): Request<readonly SeriesExemplars[]> {
  const selector = printSelector(view.query.matchers);
  const range = exemplarRange(view, remote);
  return {
    subject: ['histogram exemplars', selector],
    moment: range,
    send: (client) => client.exemplars(selector, range),
  };
}
