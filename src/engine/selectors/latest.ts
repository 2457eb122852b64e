import { countUpTo } from '../../model/collections';
import { SECOND } from '../../model/time/duration';
import type { VectorSelector } from '../../promql/ast';
import type { Samples } from '../../store/storage';
import type { Context } from '../context';
import { lastTime, offsetOf, shifted, type Timeline } from '../timeline';
import { noHistograms, type Row, type Vector } from '../vectors/vector';
import { selectSeries } from './select';

const NO_TIMES: readonly number[] = [];

/** For each step, the index of the latest sample that is neither too old nor ended by a stale marker, or -1. */
export function locateLatest(
  { times, length, staleTimes = NO_TIMES }: Samples,
  { start, step, count }: Timeline,
  lookback: number,
  found: Int32Array,
): void {
  let next = countUpTo(times, start, length);
  let marker = 0;
  let staleAt = -Infinity;
  for (let i = 0; i < count; i++) {
    const time = start + i * step;
    while (next < length && times[next] <= time) next++;
    while (marker < staleTimes.length && staleTimes[marker] <= time) staleAt = staleTimes[marker++];
    const live = next > 0 && times[next - 1] > time - lookback && times[next - 1] > staleAt;
    found[i] = live ? next - 1 : -1;
  }
}

type RowFiller = (samples: Samples, found: Int32Array, row: Row) => void;

function fillValues({ values, histograms }: Samples, found: Int32Array, row: Row): void {
  for (let step = 0; step < found.length; step++) {
    const index = found[step];
    row.present[step] = index < 0 ? 0 : 1;
    if (index >= 0) row.values[step] = values[index];
  }
  row.histograms = histograms && noHistograms(found.length);
  if (!histograms || !row.histograms) return;
  for (let step = 0; step < found.length; step++) {
    if (found[step] >= 0) row.histograms[step] = histograms[found[step]];
  }
}

async function select(
  selector: VectorSelector,
  timeline: Timeline,
  lookback: number,
  fill: RowFiller,
  context: Context,
): Promise<Vector> {
  const reach = { after: timeline.start - lookback, until: lastTime(timeline) };
  const { series, read } = await selectSeries(selector.matchers, reach, selector, context);
  context.budget.touch(series.length * timeline.count, selector);
  const found = context.budget.integers(timeline.count);
  let work = 0;
  return {
    series,
    read(index, row) {
      const samples = context.pacer.due(work) ? context.pacer.pause() : read(index);
      if (samples instanceof Promise) return samples;
      work = samples.length + timeline.count;
      locateLatest(samples, timeline, lookback, found);
      fill(samples, found, row);
      return undefined;
    },
  };
}

/** An instant selector. */
export function selectLatest(selector: VectorSelector, context: Context): Promise<Vector> {
  const timeline = shifted(selector, context.timeline, context.grid);
  return select(selector, timeline, context.options.lookback, fillValues, context);
}

/** The time or the start time, in seconds, of each sample that an instant selector finds. */
export function selectTimes(
  selector: VectorSelector,
  column: 'times' | 'startTimes',
  context: Context,
): Promise<Vector> {
  const fill: RowFiller = (samples, found, row) => {
    row.reset();
    found.forEach((index, step) => index >= 0 && row.set(step, (samples[column]?.[index] ?? 0) / SECOND));
  };
  const timeline = shifted(selector, context.timeline, context.grid);
  // Given both `@` and `offset`, Prometheus sees here only what is in reach both with and without the offset.
  const offset = selector.at === undefined ? 0 : offsetOf(selector, context.grid);
  const overlap = { ...timeline, start: timeline.start + Math.min(offset, 0) };
  return select(selector, overlap, context.options.lookback - Math.abs(offset), fill, context);
}
