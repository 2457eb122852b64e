import { withResetHint } from '../../model/histogram/arithmetic';
import { QueryError } from '../../model/query-error';
import type { Span } from '../../model/text/span';
import type { Expr, Selection, Subquery } from '../../promql/ast';
import { withoutParens } from '../../promql/walk';
import type { Samples } from '../../store/storage';
import { MAX_SUBQUERY_STEPS, overLimit } from '../budget';
import { vectorOf, type Context } from '../context';
import { lastTime, lengthOf, shifted, timeAt, type Timeline } from '../timeline';
import { newRow, type Histograms, type Row } from '../vectors/vector';
import { selectSeries, type SelectedSeries } from './select';

/** Where the windows of a range vector lie. */
export interface WindowShape {
  /** The time at which each step's window ends. */
  readonly ends: Timeline;
  readonly range: number;
  readonly extension?: Selection['extension'];
  /** How far before and after a window's end samples are seen: more than the range, with an extension. */
  readonly before: number;
  readonly after: number;
}

/** A range vector at every step. Like a `Vector`, it is computed a series at a time. */
export interface RangeVector extends SelectedSeries {
  readonly shape: WindowShape;
}

export async function selectRanges(
  selector: Selection & Span,
  range: number,
  context: Context,
  sorted = false,
): Promise<RangeVector> {
  const { extension } = selector;
  const { lookback } = context.options;
  const ends = shifted(selector, context.timeline, context.grid);
  const before = range + (extension ? lookback : 0);
  const after = extension === 'smoothed' ? lookback : 0;
  const reach = { after: ends.start - before, until: lastTime(ends) + after };
  const selected = await selectSeries(selector.matchers, reach, selector, context, sorted);
  return { ...selected, shape: { ends, range, extension, before, after } };
}

/** A subquery's steps fall on multiples of its step, whatever the time of the query. */
function innerTimeline(subquery: Subquery, { ends, range }: WindowShape, context: Context): Timeline {
  const step = (subquery.step && lengthOf(subquery.step, context.grid)) || context.options.subqueryStep;
  const start = (Math.floor((ends.start - range) / step) + 1) * step;
  const count = Math.floor((lastTime(ends) - start) / step) + 1;
  if (count > MAX_SUBQUERY_STEPS) {
    const remedy = "Shorten the subquery's range or lengthen its step.";
    throw overLimit('subquery points a series', count, MAX_SUBQUERY_STEPS, remedy, subquery);
  }
  return { start, step, count };
}

/** Closes up a row's gaps in place. A reset hint speaks of the stored sample before, so here it is forgotten. */
function toSamples(row: Row, timeline: Timeline, times: Float64Array, keepHints: boolean): Samples {
  const { present, values } = row;
  const histograms: Histograms | undefined = row.histograms && [];
  let length = 0;
  for (let step = 0; step < timeline.count; step++) {
    if (present[step] === 0) continue;
    times[length] = timeAt(timeline, step);
    values[length++] = values[step];
    if (!histograms) continue;
    const histogram = row.histograms?.[step];
    const forget = histogram && !keepHints && histogram.resetHint !== 'gauge';
    histograms.push(forget ? withResetHint(histogram, 'unknown') : histogram);
  }
  return { length, times, values, histograms };
}

/** `finish` is for a subquery that is the whole query: its rows are the result, rather than a function's input. */
export async function runSubquery(
  subquery: Subquery,
  context: Context,
  finish?: typeof vectorOf,
): Promise<RangeVector> {
  const range = lengthOf(subquery.range, context.grid);
  const shape = { ends: shifted(subquery, context.timeline, context.grid), range, before: range, after: 0 };
  const timeline = innerTimeline(subquery, shape, context);
  if (timeline.count < 1) return { series: [], shape, sampleCount: 0, read: async () => {} };
  const inner: Context = { ...context, timeline, buckets: 'read' };
  const vector = await (finish ?? vectorOf)(subquery.expr, inner);
  const row = newRow(inner);
  const times = context.budget.floats(timeline.count);
  return {
    series: vector.series,
    shape,
    sampleCount: vector.series.length * timeline.count,
    read: (index) => vector.read(index, row) ?? toSamples(row, timeline, times, !!finish),
  };
}

export function rangesOf(wrapped: Expr, context: Context): Promise<RangeVector> {
  const expr = withoutParens(wrapped);
  if (expr.kind === 'subquery') return runSubquery(expr, context);
  if (expr.kind === 'matrixSelector') return selectRanges(expr, lengthOf(expr.range, context.grid), context);
  throw new QueryError('invalid', 'expected a range vector here', expr);
}
