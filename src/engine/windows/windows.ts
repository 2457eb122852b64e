import { countUpTo } from '../../model/collections';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { metricName, NO_LABELS, type Labels } from '../../model/labels/labels';
import type { Annotation } from '../../model/results';
import type { Span } from '../../model/text/span';
import { valueAt, type Samples, type SampleValue } from '../../store/storage';
import type { Context, Scalar } from '../context';
import type { WindowShape } from '../selectors/ranges';
import { timeAt } from '../timeline';
import type { Histograms, Row } from '../vectors/vector';

const NO_FLOATS = new Float64Array(0);

/** How many samples there are up to each of some evenly spaced times. The count only moves forward. */
function countSamples(
  times: Float64Array,
  length: number,
  start: number,
  stride: number,
  counts: Int32Array,
  steps: number,
): void {
  let count = countUpTo(times, start, length);
  for (let step = 0, time = start; step < steps; step++, time += stride) {
    while (count < length && times[count] <= time) count++;
    counts[step] = count;
  }
}

/** What one call of a range function has to go on, whatever the series. */
export interface WindowCall {
  readonly shape: WindowShape;
  /** The call's other arguments, in order. */
  readonly params: readonly Scalar[];
  /** Where its warnings point. */
  readonly span: Span;
  readonly context: Context;
}

/** One series, and for each step its window: the samples from `first[step]` up to but not including `end[step]`. */
export class Windows {
  readonly call: WindowCall;
  readonly first: Int32Array;
  readonly end: Int32Array;
  /** For a kernel to keep a number a step that depends on times alone. Zeroed when a series has other times. */
  readonly fromTimes: Float64Array;
  private length = 0;
  labels: Labels = NO_LABELS;
  times: Float64Array = NO_FLOATS;
  values: Float64Array = NO_FLOATS;
  histograms: Samples['histograms'] = undefined;
  /** Only when the engine is set to use them. */
  startTimes: Samples['startTimes'] = undefined;

  constructor(call: WindowCall) {
    this.call = call;
    this.first = call.context.budget.integers(call.shape.ends.count);
    this.end = call.context.budget.integers(call.shape.ends.count);
    this.fromTimes = call.context.budget.floats(call.shape.ends.count);
  }

  get metric(): string {
    return metricName(this.labels);
  }

  load(labels: Labels, { times, values, length, histograms, startTimes }: Samples): void {
    if (!this.fits(times, length)) this.locate(times, length);
    this.labels = labels;
    this.length = length;
    this.times = times;
    this.values = values;
    this.histograms = histograms;
    this.startTimes = this.call.context.options.startTimestamps ? startTimes : undefined;
  }

  /** Loads only the floats, or only the histograms, that another's windows hold. */
  loadKind(source: Windows, kind: 'floats' | 'histograms'): void {
    const chosen: number[] = [];
    for (let i = source.first[0]; i < source.end[source.end.length - 1]; i++) {
      if ((source.histograms?.[i] === undefined) === (kind === 'floats')) chosen.push(i);
    }
    const { times, values, histograms, startTimes } = source;
    this.load(source.labels, {
      length: chosen.length,
      times: new Float64Array(chosen.map((i) => times[i])),
      values: new Float64Array(chosen.map((i) => values[i])),
      histograms: kind === 'floats' ? undefined : (chosen.map((i) => histograms?.[i]) satisfies Histograms),
      startTimes: startTimes && chosen.map((i) => startTimes[i]),
    });
  }

  size(step: number): number {
    return this.end[step] - this.first[step];
  }

  /** When a step's window ends, before any extension. */
  endTime(step: number): number {
    return timeAt(this.call.shape.ends, step);
  }

  valueAt(index: number): SampleValue {
    return valueAt(this, index);
  }

  /** For windows that hold only histograms. */
  histogramAt(index: number): NativeHistogram {
    return this.histograms?.[index] as NativeHistogram;
  }

  annotate(annotation: Annotation): undefined {
    this.call.context.annotations.add(annotation, this.call.span);
    return undefined;
  }

  /** Whether the windows in place are right for these times too, as they are for the series of one target. */
  private fits(times: Float64Array, length: number): boolean {
    const known = this.times;
    // A subquery writes each series over the last, so one array cannot vouch for itself.
    if (length !== this.length || times === known) return false;
    const to = Math.min(this.end[this.end.length - 1] + 1, length);
    for (let i = Math.max(this.first[0] - 1, 0); i < to; i++) if (times[i] !== known[i]) return false;
    return true;
  }

  private locate(times: Float64Array, length: number): void {
    const { first, end } = this;
    const { ends, before, after } = this.call.shape;
    countSamples(times, length, ends.start + after, ends.step, end, ends.count);
    // When a window is a whole number of steps long, it opens where an earlier one closed.
    const lag = (before + after) / ends.step;
    const own = Number.isInteger(lag) && lag > 0 ? Math.min(lag, ends.count) : ends.count;
    countSamples(times, length, ends.start - before, ends.step, first, own);
    if (own < ends.count) first.set(end.subarray(0, ends.count - own), own);
    this.fromTimes.fill(0);
  }
}

/** Computes some steps of one series. The row starts empty. */
export type Kernel = (windows: Windows, row: Row, from: number, to: number) => void;

/** A kernel from a function of one window, which is never empty. Functions that must be fastest have their own loop. */
export function eachWindow(
  compute: (windows: Windows, first: number, end: number, step: number) => SampleValue | undefined,
): Kernel {
  return (windows, row, from, to) => {
    const { first, end } = windows;
    for (let step = from; step < to; step++) {
      if (first[step] < end[step]) row.set(step, compute(windows, first[step], end[step], step));
    }
  };
}

export interface KernelsByKind {
  readonly floats: Kernel;
  /** With this, a window that holds both kinds has no result. Without it, histograms are passed over. */
  readonly histograms?: Kernel;
}

/** A range function. An `any` kernel sees floats and histograms together. */
export type WindowFunction = (KernelsByKind | { readonly any: Kernel }) & {
  /** Its float kernel takes no longer when windows are longer. */
  readonly slides?: boolean;
  readonly keepsName?: boolean;
  /** Called with each finished row. */
  readonly review?: (windows: Windows, row: Row) => void;
};
