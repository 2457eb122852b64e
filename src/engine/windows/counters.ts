import { countUpTo } from '../../model/collections';
import {
  addHistograms,
  subtractHistograms,
  withoutEmptyBuckets,
  withResetHint,
} from '../../model/histogram/arithmetic';
import { EMPTY_HISTOGRAM, type NativeHistogram } from '../../model/histogram/histogram';
import { areCompatible, haveDifferentBounds } from '../../model/histogram/layout';
import { isHistogramReset } from '../../model/histogram/reset';
import { ANNOTATIONS } from '../annotations';
import type { Windows } from './windows';

/** Whether a sample's start time shows that counting began again after the sample before. */
function startedAfresh({ times, startTimes }: Windows, index: number): boolean {
  if (!startTimes) return false;
  const [start, previousStart, previousTime] = [startTimes[index], startTimes[index - 1], times[index - 1]];
  if (start === 0 || start >= times[index]) return false;
  if (start !== previousTime) return start > previousTime;
  // Starting at the previous sample marks a delta, unless that sample's own start is unknown.
  return previousStart !== 0 && previousStart < previousTime;
}

/** Whether a counter restarted just before this sample. A change of kind is a restart too. */
export function isResetAt(windows: Windows, index: number): boolean {
  if (startedAfresh(windows, index)) return true;
  const before = windows.histograms?.[index - 1];
  const after = windows.histograms?.[index];
  if (before && after) return isHistogramReset(before, after);
  return before !== after || windows.values[index] < windows.values[index - 1];
}

function nextFall(values: Float64Array, from: number, to: number): number {
  let at = from;
  while (at < to && !(values[at] < values[at - 1])) at++;
  return at;
}

/** The samples that follow a reset, among those of some steps' windows, in order. */
export function findResets(windows: Windows, from: number, to: number): number[] {
  const { values } = windows;
  const resets: number[] = [];
  const end = windows.end[to - 1];
  const start = windows.first[from] + 1;
  if (windows.histograms || windows.startTimes) {
    for (let i = start; i < end; i++) if (isResetAt(windows, i)) resets.push(i);
  } else {
    for (let i = nextFall(values, start, end); i < end; i = nextFall(values, i + 1, end)) resets.push(i);
  }
  return resets;
}

/** Warns of a sample that claims to have counted since before the previous one, yet has another start. */
export function checkStartTimes(windows: Windows, first: number, end: number): void {
  const { times, startTimes, call } = windows;
  for (let i = first + 1; startTimes && i < end; i++) {
    if (startTimes[i] === 0 || startTimes[i] >= times[i - 1] || startTimes[i] === startTimes[i - 1]) continue;
    call.context.annotations.addCounted(ANNOTATIONS.startTimeOverlap(windows.metric), call.span);
    return;
  }
}

function orWarn(combine: typeof addHistograms, operation: 'addition' | 'subtraction') {
  return (windows: Windows, a: NativeHistogram, b: NativeHistogram): NativeHistogram | undefined => {
    if (!areCompatible(a, b)) return windows.annotate(ANNOTATIONS.mixedSchemas(windows.metric));
    if (haveDifferentBounds(a, b)) windows.annotate(ANNOTATIONS.boundsReconciled(operation));
    return combine(a, b);
  };
}

/** These give `undefined`, and a warning, for histograms that cannot be combined. */
export const addOrWarn = orWarn(addHistograms, 'addition');
export const subtractOrWarn = orWarn(subtractHistograms, 'subtraction');

/** A difference of histograms is a gauge, and keeps only the buckets that changed. */
export function asDifference(histogram: NativeHistogram): NativeHistogram {
  return withResetHint(withoutEmptyBuckets(histogram), 'gauge');
}

export function expectGauges(windows: Windows, a: NativeHistogram, b: NativeHistogram): void {
  if (a.resetHint !== 'gauge' || b.resetHint !== 'gauge')
    windows.annotate(ANNOTATIONS.notGauge(windows.metric));
}

function counterChange(windows: Windows, first: number, last: number, resets: readonly number[]) {
  let next = countUpTo(resets, first);
  let base = windows.histogramAt(first);
  // After an immediate reset the first sample cancels out, so its layout must not matter.
  if (resets[next] === first + 1) {
    const { schema, customValues } = windows.histogramAt(resets[next++]);
    base = { ...EMPTY_HISTOGRAM, schema, customValues };
  }
  for (let i = next; i < resets.length && resets[i] <= last; i++) {
    if (!areCompatible(base, windows.histogramAt(resets[i])))
      return windows.annotate(ANNOTATIONS.mixedSchemas(windows.metric));
  }
  let change = subtractOrWarn(windows, windows.histogramAt(last), base);
  for (; change && next < resets.length && resets[next] <= last; next++) {
    change = addOrWarn(windows, change, windows.histogramAt(resets[next] - 1));
  }
  return change;
}

/** For the windows of some steps: last minus first, with resets made up for if it is a counter. */
export class HistogramChanges {
  private readonly windows: Windows;
  private readonly isCounter: boolean;
  private readonly resets: readonly number[];
  /** The samples of a counter that say they are of a gauge. */
  private readonly gauges: number[] = [];

  constructor(windows: Windows, isCounter: boolean, from: number, to: number) {
    this.windows = windows;
    this.isCounter = isCounter;
    this.resets = isCounter ? findResets(windows, from, to) : [];
    for (let i = windows.first[from]; isCounter && i < windows.end[to - 1]; i++) {
      if (windows.histogramAt(i).resetHint === 'gauge') this.gauges.push(i);
    }
  }

  /** Whether a window is of a counter that only rose, with nothing to make up for or to warn of. */
  isSteady(step: number): boolean {
    const { windows, resets } = this;
    if (!this.isCounter || this.gauges.length > 0 || windows.startTimes || windows.size(step) < 2)
      return false;
    return countUpTo(resets, windows.first[step]) === countUpTo(resets, windows.end[step] - 1);
  }

  /** The window must have two samples. */
  at(step: number): NativeHistogram | undefined {
    const { windows, isCounter, gauges } = this;
    const first = windows.first[step];
    const last = windows.end[step] - 1;
    if (countUpTo(gauges, last) > countUpTo(gauges, first - 1))
      windows.annotate(ANNOTATIONS.notCounter(windows.metric));
    const change = isCounter
      ? counterChange(windows, first, last, this.resets)
      : subtractOrWarn(windows, windows.histogramAt(last), windows.histogramAt(first));
    if (!change) return undefined;
    if (isCounter) checkStartTimes(windows, first, last + 1);
    else expectGauges(windows, windows.histogramAt(first), windows.histogramAt(last));
    return asDifference(change);
  }
}
