import { countUpTo } from '../../model/collections';
import {
  addHistograms,
  subtractHistograms,
  withoutEmptyBuckets,
  withResetHint,
} from '../../model/histogram/arithmetic';
import { EMPTY_HISTOGRAM, type NativeHistogram } from '../../model/histogram/histogram';
import { areCompatible, haveDifferentBounds } from '../../model/histogram/layout';
import { ANNOTATIONS } from '../annotations';
import { checkStartTimes, findResets } from './resets';
import type { Windows } from './windows';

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
