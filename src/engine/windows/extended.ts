import { countBelow, countUpTo } from '../../model/collections';
import { divideHistogram, scaleHistogram, withResetHint } from '../../model/histogram/arithmetic';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { areCompatible } from '../../model/histogram/layout';
import { isHistogramReset } from '../../model/histogram/reset';
import type { RateFunction } from '../../model/math/extrapolation';
import { SECOND } from '../../model/time/duration';
import type { VectorSelector } from '../../promql/ast';
import { ANNOTATIONS } from '../annotations';
import type { Context } from '../context';
import { selectRanges } from '../selectors/ranges';
import type { Vector } from '../vectors/vector';
import { applyWindows } from './apply';
import { addOrWarn, asDifference, expectGauges, subtractOrWarn } from './counters';
import { eachWindow, type WindowFunction, type Windows } from './windows';

// `anchored` and `smoothed`: a window's edges get values of their own, from the samples around them.

interface Edge {
  readonly time: number;
  /** The sample at the edge or just outside it; failing that, the nearest inside. */
  readonly index: number;
  /** The sample before the edge, when the value there is to be interpolated between it and the next. */
  readonly between: number | undefined;
}

interface Edges {
  readonly left: Edge;
  readonly right: Edge;
  /** The samples strictly between the edges: from `first` up to but not including `end`. */
  readonly first: number;
  readonly end: number;
}

export function edgesOf(windows: Windows, step: number): Edges | undefined {
  const { times } = windows;
  const [oldest, newest] = [windows.first[step], windows.end[step] - 1];
  const smoothed = windows.call.shape.extension === 'smoothed';
  const closes = windows.endTime(step);
  const opens = closes - windows.call.shape.range;
  if (newest < oldest || times[newest] <= opens || times[oldest] > closes) return undefined;
  const first = countUpTo(times, opens, newest + 1);
  const end = countBelow(times, closes, newest + 1);
  const left = Math.max(oldest, first - 1);
  const right = Math.min(newest, end);
  return {
    left: { time: opens, index: left, between: smoothed && times[left] < opens ? left : undefined },
    right: { time: closes, index: right, between: smoothed && times[right] > closes ? right - 1 : undefined },
    first,
    end,
  };
}

/** Across a reset, a counter is taken to have risen from zero. */
export function floatAt(
  { times, values }: Windows,
  { time, index, between }: Edge,
  isCounter: boolean,
): number {
  if (between === undefined) return values[index];
  const to = values[between + 1];
  const from = isCounter && to < values[between] ? 0 : values[between];
  return from + ((to - from) * (time - times[between])) / (times[between + 1] - times[between]);
}

function histogramAt(windows: Windows, { time, index, between }: Edge, isCounter: boolean) {
  if (between === undefined) return windows.histogramAt(index);
  const { times } = windows;
  const [from, to] = [windows.histogramAt(between), windows.histogramAt(between + 1)];
  const share = (time - times[between]) / (times[between + 1] - times[between]);
  if (isCounter && areCompatible(from, to) && isHistogramReset(from, to)) return scaleHistogram(to, share);
  const rise = subtractOrWarn(windows, to, from);
  return rise && addOrWarn(windows, scaleHistogram(rise, share), from);
}

function floatChange(windows: Windows, edges: Edges, isCounter: boolean): number {
  const left = floatAt(windows, edges.left, isCounter);
  const right = floatAt(windows, edges.right, isCounter);
  let lost = 0;
  for (let i = edges.first, previous = left; isCounter && i <= edges.end; i++) {
    const value = i < edges.end ? windows.values[i] : right;
    if (value < previous) lost += previous;
    previous = value;
  }
  return right - left + lost;
}

/** What a counter held before each reset between the edges. One that an edge's value spans is in that value already. */
function lostToResets(windows: Windows, edges: Edges, left: NativeHistogram, right: NativeHistogram) {
  const { index, between } = edges.left;
  const spansReset =
    between !== undefined && isHistogramReset(windows.histogramAt(index), windows.histogramAt(index + 1));
  const lost: NativeHistogram[] = [];
  let previous = spansReset ? windows.histogramAt(index + 1) : left;
  for (let i = index + (spansReset ? 2 : 1); i <= edges.right.index; i++) {
    const current = i < edges.right.index ? windows.histogramAt(i) : right;
    if (isHistogramReset(previous, current)) lost.push(previous);
    previous = current;
  }
  return lost;
}

function histogramChange(windows: Windows, edges: Edges, isCounter: boolean): NativeHistogram | undefined {
  for (let i = edges.left.index; i <= edges.right.index; i++) {
    const histogram = windows.histogramAt(i);
    if (!areCompatible(histogram, windows.histogramAt(edges.left.index))) {
      return windows.annotate(ANNOTATIONS.mixedSchemas(windows.metric));
    }
    if (isCounter && histogram.resetHint === 'gauge')
      windows.annotate(ANNOTATIONS.notCounter(windows.metric));
  }
  const left = histogramAt(windows, edges.left, isCounter);
  const right = histogramAt(windows, edges.right, isCounter);
  if (!left || !right) return undefined;
  if (!isCounter) expectGauges(windows, left, right);
  let change = subtractOrWarn(windows, right, left);
  for (const lost of isCounter ? lostToResets(windows, edges, left, right) : []) {
    change &&= addOrWarn(windows, change, lost);
  }
  return change;
}

export function divisorOf(name: RateFunction, windows: Windows): number {
  return name === 'rate' ? windows.call.shape.range / SECOND : 1;
}

export function extendedRate(name: RateFunction): WindowFunction {
  return {
    floats: eachWindow((windows, _first, _end, step) => {
      const edges = edgesOf(windows, step);
      return edges && floatChange(windows, edges, name !== 'delta') / divisorOf(name, windows);
    }),
    histograms: eachWindow((windows, _first, _end, step) => {
      const edges = edgesOf(windows, step);
      const change = edges && histogramChange(windows, edges, name !== 'delta');
      return change && asDifference(divideHistogram(change, divisorOf(name, windows)));
    }),
  };
}

const smoothedValue = eachWindow((windows, first, end, step) => {
  const time = windows.endTime(step);
  const index = countUpTo(windows.times, time, end) - 1;
  if (index < first) return undefined;
  const exact = windows.times[index] === time;
  const edge = { time, index, between: exact || index === end - 1 ? undefined : index };
  if (!windows.histograms) return floatAt(windows, edge, false);
  const before = windows.histogramAt(index);
  if (edge.between === undefined) return exact ? before : withResetHint(before, 'unknown');
  const areGauges = before.resetHint === 'gauge' && windows.histogramAt(index + 1).resetHint === 'gauge';
  return histogramAt(windows, edge, !areGauges);
});

/** `x smoothed`: the value between the samples on either side of each step, or the last one's. */
export async function selectSmoothed(selector: VectorSelector, context: Context): Promise<Vector> {
  const definition = { floats: smoothedValue, histograms: smoothedValue, slides: true };
  return applyWindows(definition, await selectRanges(selector, 0, context), [], selector, context);
}
