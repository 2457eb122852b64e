import { formatSelector, nameMatcher } from '../../model/labels/matchers';
import { Pacer } from '../../model/pacer';
import { formatDuration } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { readTracks } from '../cells/tracks';
import { MAX_RAW_SAMPLES, MAX_SCRAPES } from '../limits';
import { findRounds } from '../scrapes';
import type { LoadContext } from './context';
import { evaluate, TooManySeries } from './fetch';
import type { Recipe } from './recipe';
import { scrapesView } from './scrapes-view';
import { gainsView, lastScrapeView, queriedSeriesView, summedSeriesView } from './series-view';
import { stepsView } from './steps-view';
import { uncountedInScrapes, withUncounted } from './uncounted';
import type { HistogramView, Plan, ViewRequest } from './view';

/** Every sample of the histogram, unless there are too many. */
async function readScrapes(context: LoadContext, { matchers }: Recipe, span: TimeRange, pacer: Pacer) {
  const samples = `${formatSelector(matchers)}[${formatDuration(span.end - span.start + 1)}]`;
  if (span.end > span.start) {
    const { result } = await evaluate(context, `sum(count_over_time(${samples}))`, span.end);
    if (result.type === 'vector' && result.samples[0]?.value > MAX_RAW_SAMPLES) return undefined;
  }
  return readTracks((await evaluate(context, samples, span.end)).result, pacer);
}

/** `gaugeHint` is what the samples say of themselves. */
function planFor(request: ViewRequest, gaugeHint = false): Plan {
  const { metric, filters } = request;
  return {
    ...request,
    base: { form: metric.form, matchers: [nameMatcher(metric.name), ...filters] },
    gauge: request.gauge ?? (metric.gauge || gaugeHint),
    sampleMeasure: metric.perSecond ? 'rate' : 'count',
  };
}

async function detailedView(context: LoadContext, request: ViewRequest): Promise<HistogramView> {
  const pacer = new Pacer(context.signal);
  const { scrapes } = context;
  const tracks = scrapes && (await readScrapes(context, planFor(request).base, scrapes, pacer));
  const plan = planFor(request, tracks?.[0]?.readings[0].distribution.native?.resetHint === 'gauge');
  if (!tracks) return plan.acrossSeries ? queriedSeriesView(context, plan, pacer) : stepsView(context, plan);
  if (tracks.every(({ readings }) => readings.length === 1)) return lastScrapeView(plan, tracks);
  if (plan.acrossSeries && (plan.gauge || plan.lifetime)) return lastScrapeView(plan, tracks);
  const rounds = findRounds(tracks);
  const uncounted = plan.gauge ? 0 : uncountedInScrapes(tracks, rounds, plan.range, scrapes.start);
  if (plan.acrossSeries) return { ...(await gainsView(plan, tracks, rounds, pacer)), uncounted };
  const wantsSteps = plan.stepChosen || plan.window !== undefined;
  return !wantsSteps && rounds.inStep && rounds.times.length <= MAX_SCRAPES
    ? { ...(await scrapesView(plan, tracks, rounds, pacer)), uncounted }
    : stepsView(context, plan);
}

async function viewWithinLimits(context: LoadContext, request: ViewRequest): Promise<HistogramView> {
  const { scrapes } = context;
  try {
    return await detailedView(context, request);
  } catch (error) {
    const triedSums = !scrapes && !request.acrossSeries;
    if (!(error instanceof TooManySeries) || triedSums) throw error;
    const overTime = !request.acrossSeries && scrapes && scrapes.end > scrapes.start;
    return (overTime ? stepsView : summedSeriesView)(context, planFor(request));
  }
}

/**
 * The heatmaps for a request. Scrapes that the user holds are drawn from their own samples, with nothing extrapolated;
 * anything else, and scrapes too many or too disorderly for that, through a range query.
 */
export async function loadView(context: LoadContext, request: ViewRequest): Promise<HistogramView> {
  const view = await viewWithinLimits(context, request);
  return request.withLosses && view.uncounted === undefined ? withUncounted(context, view) : view;
}
