import { seriesCount } from '../../model/text/prose';
import { formatQuantity } from '../../model/text/units';
import { formatDuration, MINUTE, SECOND } from '../../model/time/duration';
import { printSelector } from '../../promql/print';
import type { QueryClient, Request } from '../../sources/client/client';
import { MAX_FETCHED_SAMPLES, maxFetchedSeries } from '../../sources/client/limits';
import { toFailure } from '../../sources/source-error';
import { MAX_GALLERY_SAMPLES } from '../limits';
import { defaultWindow, INTERVAL_LOOKBACK } from './fetch';
import { planFor, viewRequest } from './load-view';
import { onePerHistogram } from './query';
import type { HistogramView, Plan, ViewOptions } from './view';

/** Prometheus counts a native histogram by its size in memory: as about this many floats, with 40 buckets. */
const NATIVE_SAMPLE_COST = 40;

/** How often a view's queries go over each series: `le` sums need their sample counts, and `vmrange` its new buckets. */
const PASSES = { native: 1, le: 2, vmrange: 3 };

/** Taken where measuring is impossible, or would itself be heavy. */
const ASSUMED_INTERVAL = 15 * SECOND;
const MAX_MEASURED_SAMPLES = 25_000;

/** What a preview would have a server read. */
interface PreviewSize {
  readonly series: number;
  /** Whether there are more series than that, which were not counted. */
  readonly truncated: boolean;
  readonly samples: number;
  /** Whether `samples` rests on `ASSUMED_INTERVAL`. */
  readonly assumed: boolean;
}

/** Counts series, which reads one sample of each, and looks at a minute of one series a histogram. */
async function estimateSize(client: QueryClient, { base, range, grid, gauge }: Plan): Promise<PreviewSize> {
  const selector = printSelector(base.matchers);
  const cost = base.form === 'native' ? NATIVE_SAMPLE_COST : 1;
  const { count } = await client.checkSize(selector, range.end);
  const measurable = count > 0 && (base.form === 'le' || count * cost <= MAX_MEASURED_SAMPLES);
  // The latest samples may not have arrived yet.
  const densest = `max(count_over_time(${printSelector(onePerHistogram(base).matchers)}[1m] offset 1m))`;
  const perMinute = measurable ? (await client.vector(densest, range.end)).at(0)?.value : undefined;
  const interval = perMinute ? MINUTE / perMinute : ASSUMED_INTERVAL;
  // A view that finds no interval either takes a minute, and so has wider windows.
  const window = defaultWindow(grid.step, count > 0 ? interval : MINUTE, gauge);
  // The totals go over the range once, and the columns over a window each.
  const time = (range.end - range.start) * (1 + window / grid.step) + INTERVAL_LOOKBACK;
  const perSeries = (time / interval) * PASSES[base.form] * cost;
  const sizeOf = (series: number, truncated = false) => ({
    series,
    truncated,
    samples: series * perSeries,
    assumed: !perMinute,
  });
  if (count * perSeries > MAX_FETCHED_SAMPLES) return sizeOf(count);
  // Series that ended within the range are not in the count. The index lists them without reading a sample.
  try {
    const listed = await client.series({ selectors: [selector], range, limit: maxFetchedSeries(true) });
    return sizeOf(Math.max(count, listed.result.length), listed.truncated);
  } catch (error) {
    // Where a server lists no series the count must do. One that refuses this list has too many.
    const { kind } = toFailure(error);
    if (kind === 'unreachable' || kind === 'internal') throw error;
    return sizeOf(count, kind !== 'unsupported');
  }
}

/** The samples that a page of previews may read unasked. Another time range starts afresh. */
export class SampleBudget {
  private period = '';
  private readonly spent = new Map<string, number>();

  /** A preview that is sent again, as after it was scrolled past, is charged once. */
  spend({ metric, range }: ViewOptions, samples: number): boolean {
    const period = `${range.start} ${range.end}`;
    if (period !== this.period) this.spent.clear();
    this.period = period;
    this.spent.delete(metric.name);
    const fits = [...this.spent.values()].reduce((sum, each) => sum + each, samples) <= MAX_GALLERY_SAMPLES;
    if (fits) this.spent.set(metric.name, samples);
    return fits;
  }
}

function isCheap({ samples, truncated }: PreviewSize): boolean {
  return samples <= MAX_FETCHED_SAMPLES && !truncated;
}

export function describeSize(size: PreviewSize): { title: string; text: string } {
  const read = `${size.truncated ? 'over' : 'about'} ${formatQuantity(size.samples, 'none', 2)} samples`;
  const guess = size.assumed ? `, if scraped every ${formatDuration(ASSUMED_INTERVAL)}` : '';
  const why = isCheap(size) ? ' Earlier previews have used up this page’s limit.' : '';
  const title = `${size.truncated ? 'Over ' : ''}${seriesCount(size.series)}`;
  return { title, text: `A preview would read ${read}${guess}.${why}` };
}

type Preview = { readonly view?: HistogramView; readonly withheld?: PreviewSize };

/** A view that nobody named. Unless the user has `asked` for it since, a server reads it only if that is cheap. */
export function previewRequest(
  options: ViewOptions,
  asked: boolean,
  budget?: SampleBudget,
): Request<Preview> {
  return {
    subject: ['histogram preview', options, asked, budget !== undefined],
    async send(client) {
      if (client.info.remote && !asked) {
        const size = await estimateSize(client, planFor(options));
        if (!isCheap(size) || budget?.spend(options, size.samples) === false) return { withheld: size };
      }
      return { view: await client.send(viewRequest(options)) };
    },
  };
}
