import type { GridSeries, QueryResult, SampledSeries, VectorSample } from '../../model/results';

// The page reads a message in one task, so a large result would hold it up for seconds. It crosses in slices instead.

export type Slice = readonly (VectorSample | SampledSeries | GridSeries)[];

/** What a slice may cost, where a label's text costs 1. The page reads that much in about 10 ms. */
const MAX_SLICE_COST = 50_000;
const POINT_COST = 0.1;
const HISTOGRAM_COST = 40;
const SLICES_AT_ONCE = 8;

function seriesIn(result: QueryResult): Slice {
  return result.type === 'vector' ? result.samples : 'series' in result ? result.series : [];
}

function costOf(series: Slice[number]): number {
  const points = 'values' in series ? series.values.length : 1;
  const hasHistograms = 'values' in series ? series.histograms : series.histogram;
  return 5 + series.labels.length + points * (hasHistograms ? HISTOGRAM_COST : POINT_COST);
}

/** A view would take its whole buffer along with each slice. Nothing is transferred, so no column is ever detached. */
function withOwnColumns(series: Slice[number]): Slice[number] {
  if (!('values' in series)) return series;
  const values = series.values.slice();
  return 'times' in series
    ? { ...series, values, times: series.times.slice() }
    : { ...series, values, present: series.present.slice() };
}

/** Each slice is made when it is asked for. `undefined` for a result that can cross whole. */
export function slicesOf(result: QueryResult): Iterator<Slice, undefined> | undefined {
  const series = seriesIn(result);
  if (series.reduce((sum, one) => sum + costOf(one), 0) <= MAX_SLICE_COST) return undefined;
  let from = 0;
  return {
    next() {
      if (from === series.length) return { done: true, value: undefined };
      const slice = [];
      for (let cost = 0; cost < MAX_SLICE_COST && from < series.length; from++) {
        cost += costOf(series[from]);
        slice.push(withOwnColumns(series[from]));
      }
      return { value: slice };
    },
  };
}

/** Asks for a few at a time, so that neither thread waits for the other after each. */
export async function allSlices(next: () => Promise<Slice | undefined>): Promise<Slice[]> {
  const slices: (Slice | undefined)[] = [];
  do slices.push(...(await Promise.all(Array.from({ length: SLICES_AT_ONCE }, next))));
  while (slices.at(-1));
  return slices.filter((slice) => slice !== undefined);
}

/** The result with these slices as its series. */
export function withSlices(result: QueryResult, slices: readonly Slice[]): QueryResult {
  return { ...result, [result.type === 'vector' ? 'samples' : 'series']: slices.flat() };
}
