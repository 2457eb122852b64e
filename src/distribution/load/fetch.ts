import { medianGap } from '../../model/collections';
import { labelEntries, labelsKey } from '../../model/labels/labels';
import { equalMatcher } from '../../model/labels/matchers';
import { Pacer } from '../../model/pacer';
import { QueryError } from '../../model/query-error';
import { countSeries, type QueryResult, type Reply } from '../../model/results';
import { formatCount } from '../../model/text/strings';
import { formatDuration, MINUTE, SECOND } from '../../model/time/duration';
import { stepTimes, type StepGrid } from '../../model/time/time';
import { printSelector } from '../../promql/print';
import type { QueryClient } from '../../sources/client/client';
import { readHistograms, type HistogramSeries } from '../cells/histogram-series';
import { MAX_BUCKET_SERIES } from '../limits';
import {
  narrowed,
  onePerHistogram,
  printResets,
  printSampleCounts,
  printSum,
  type HistogramQuery,
} from './query';

export class TooManySeries extends QueryError {
  constructor() {
    const max = formatCount(MAX_BUCKET_SERIES);
    super('limit', `This view needs more than ${max} bucket series. Filter it by a label first.`);
  }
}

/** Evaluates at a time or over a grid, and refuses an answer that had to be cut. */
export async function evaluate(
  client: QueryClient,
  query: string,
  when: number | StepGrid,
): Promise<Reply<QueryResult>> {
  const limit = MAX_BUCKET_SERIES + 1;
  const reply = await (typeof when === 'number'
    ? client.instant(query, when, limit)
    : client.range(query, when, limit));
  if (countSeries(reply.result) > MAX_BUCKET_SERIES) throw new TooManySeries();
  return reply;
}

/** A query's sum: one histogram, or one for each value of `split`. */
export async function fetchSums(
  client: QueryClient,
  query: HistogramQuery,
  split: string | undefined,
  when: number | StepGrid,
): Promise<Reply<HistogramSeries[]> & { grid: StepGrid | undefined }> {
  const plain = { ...query, mixedBounds: false };
  const [sums, sampleCounts] = await Promise.all([
    evaluate(client, printSum(plain, split), when),
    query.form === 'le' ? evaluate(client, printSampleCounts(plain, split), when) : undefined,
  ]);
  return {
    result: await readHistograms(sums.result, new Pacer(client.signal), sampleCounts?.result),
    annotations: sums.annotations,
    // A query front end may have moved the steps.
    grid: sums.result.type === 'range' ? sums.result.grid : undefined,
  };
}

/** The steps at which a counter's reset comes into the rate window, by the key of each group's labels. */
export async function fetchResets(
  client: QueryClient,
  query: HistogramQuery,
  split: string | undefined,
  grid: StepGrid,
): Promise<Map<string, Set<number>>> {
  const { result } = await client.range(printResets(query, split), grid);
  const times = stepTimes(result.grid);
  return new Map(
    result.series.map(({ labels, present, values }) => {
      const rises = (step: number) =>
        present[step] && !(present[step - 1] && values[step - 1] >= values[step]);
      return [labelsKey(labels), new Set(times.filter((_, step) => rises(step)))];
    }),
  );
}

export const INTERVAL_LOOKBACK = 15 * MINUTE;

/** A server does not say how often it scrapes, so this reads the times of the series that has the fewest samples. */
export async function scrapeInterval(
  client: QueryClient,
  query: HistogramQuery,
  time: number,
): Promise<number> {
  const { sampleInterval } = client.info;
  if (sampleInterval !== undefined) return sampleInterval;
  const { matchers } = onePerHistogram(query);
  const window = formatDuration(INTERVAL_LOOKBACK);
  const sparsest = `bottomk(1, count_over_time(${printSelector(matchers)}[${window}]) > 2)`;
  const labels = (await client.vector(sparsest, time)).at(0)?.labels;
  if (!labels) return MINUTE;
  const one = narrowed(query, ...labelEntries(labels).map(([name, value]) => equalMatcher(name, value)));
  const { result } = await client.instant(`${printSelector(one.matchers)}[${window}]`, time, 1);
  const times = result.type === 'matrix' ? result.series.at(0)?.times : undefined;
  return medianGap(times ?? []) ?? MINUTE;
}

/** The window behind each column, unless the user sets one. */
export function defaultWindow(step: number, interval: number, gauge: boolean): number {
  const window = gauge ? Math.max(step, 2 * interval) : Math.max(step + interval, 4 * interval);
  return Math.max(Math.round(window / SECOND), 1) * SECOND;
}
