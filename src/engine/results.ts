import { compareLabels } from '../model/labels/labels';
import { pacedMap, pacedSort } from '../model/pacer';
import { QueryError } from '../model/query-error';
import type { GridSeries, SampledSeries, VectorSample } from '../model/results';
import type { Expr, MatrixSelector, Subquery } from '../promql/ast';
import { histogramPoints } from './budget';
import { vectorOf, type Context } from './context';
import { runSubquery, selectRanges } from './selectors/ranges';
import { lengthOf } from './timeline';
import { dropMarkedNames } from './vectors/names';
import { toTable } from './vectors/table';
import { readRows, type Vector } from './vectors/vector';
import { edgesOf, floatAt } from './windows/extended';
import { Windows } from './windows/windows';

// Each of these gives at most `limit` series.

export async function vectorSamples(
  vector: Vector,
  limit: number,
  context: Context,
): Promise<VectorSample[]> {
  const samples: VectorSample[] = [];
  await readRows(vector, context, ({ present, values, histograms }, index) => {
    if (present[0] === 0 || samples.length === limit) return;
    const { labels } = vector.series[index];
    const histogram = histograms?.[0];
    samples.push(histogram ? { labels, value: 0, histogram } : { labels, value: values[0] });
  });
  return samples;
}

export async function gridSeries(vector: Vector, limit: number, context: Context): Promise<GridSeries[]> {
  const table = await toTable(vector, context);
  const { series, steps } = table;
  const filled = await pacedMap(series, context.pacer, (_, index) => (table.hasValues(index) ? index : -1));
  const sorted = await pacedSort(
    filled.filter((index) => index >= 0),
    context.pacer,
    (a, b) => compareLabels(series[a].labels, series[b].labels),
  );
  const chosen = sorted.slice(0, limit);
  // A view takes its whole buffer along to another thread, so a few series of a large table are copied out.
  const cut = chosen.length * steps * 2 < table.values.length ? 'slice' : 'subarray';
  return pacedMap(chosen, context.pacer, (index) => {
    const present = table.present[cut](index * steps, (index + 1) * steps);
    const values = table.values[cut](index * steps, (index + 1) * steps);
    const histograms = table.histograms[index];
    return { labels: series[index].labels, present, values, ...(histograms && { histograms }) };
  });
}

function rawWindow(windows: Windows): SampledSeries {
  const { labels, first, end, call } = windows;
  const histograms = windows.histograms?.slice(first[0], end[0]);
  const points =
    histograms?.reduce((sum, histogram) => sum + (histogram ? histogramPoints(histogram) : 0), 0) ?? 0;
  call.context.budget.hold(2 * windows.size(0) + points);
  const times = windows.times.slice(first[0], end[0]);
  const values = windows.values.slice(first[0], end[0]);
  return points > 0 ? { labels, times, values, histograms } : { labels, times, values };
}

/** With `anchored` or `smoothed`, a window has a sample on each edge. */
function extendedWindow(windows: Windows): SampledSeries | undefined {
  const { labels, times, values, call } = windows;
  if (rawWindow(windows).histograms) {
    throw new QueryError(
      'execution',
      `${call.shape.extension} modifier is not supported with histograms`,
      call.span,
    );
  }
  const edges = edgesOf(windows, 0);
  if (!edges) return undefined;
  const { left, right, first, end } = edges;
  const framed = (column: Float64Array, before: number, after: number) =>
    new Float64Array([before, ...column.subarray(first, end), after]);
  return {
    labels,
    times: framed(times, left.time, right.time),
    values: framed(values, floatAt(windows, left, false), floatAt(windows, right, false)),
  };
}

async function finishedVector(expr: Expr, context: Context): Promise<Vector> {
  return dropMarkedNames(await vectorOf(expr, context), expr, context);
}

export async function sampledSeries(
  expr: MatrixSelector | Subquery,
  limit: number,
  context: Context,
): Promise<SampledSeries[]> {
  const { pacer } = context;
  // Stored series are read in the result's order, and so only as far as the limit. A subquery's must all be read.
  const stored = expr.kind === 'matrixSelector';
  const { series, shape, sampleCount, read } = await (stored
    ? selectRanges(expr, lengthOf(expr.range, context.grid), context, true)
    : runSubquery(expr, context, finishedVector));
  if (!stored || limit >= series.length) context.budget.check(2 * sampleCount);
  const windows = new Windows({ shape, params: [], span: expr, context });
  const found: SampledSeries[] = [];
  for (let index = 0; index < series.length && !(stored && found.length === limit); index++) {
    let samples;
    while ((samples = read(index)) instanceof Promise) await samples;
    windows.load(series[index].labels, samples);
    const window = shape.extension ? extendedWindow(windows) : rawWindow(windows);
    if (window && window.times.length > 0) found.push(window);
    if (pacer.due(windows.size(0) + 100)) await pacer.pause();
  }
  if (stored) return found;
  return (await pacedSort(found, pacer, (a, b) => compareLabels(a.labels, b.labels))).slice(0, limit);
}
