import { countUpTo } from '../../model/collections';
import { divideHistogram } from '../../model/histogram/arithmetic';
import { sameHistogram } from '../../model/histogram/equality';
import { SECOND } from '../../model/time/duration';
import { ANNOTATIONS } from '../annotations';
import { asDifference, expectGauges, isResetAt, subtractOrWarn } from './counters';
import { eachWindow, type WindowFunction, type Windows } from './windows';

// Range functions that pick or count samples, and so can take floats and histograms together.

function picking(pick: Parameters<typeof eachWindow>[0], keepsName = false): WindowFunction {
  return { any: eachWindow(pick), slides: true, keepsName };
}

/** `irate` and `idelta`. */
function lastChange(isCounter: boolean): WindowFunction {
  return picking((windows, first, end) => {
    if (end - first < 2) return undefined;
    const [before, after] = [windows.valueAt(end - 2), windows.valueAt(end - 1)];
    const per = isCounter ? (windows.times[end - 1] - windows.times[end - 2]) / SECOND : 1;
    const reset = isCounter && isResetAt(windows, end - 1);
    if (typeof before === 'number' && typeof after === 'number')
      return (reset ? after : after - before) / per;
    if (typeof before === 'number' || typeof after === 'number')
      return windows.annotate(ANNOTATIONS.mixedKinds(windows.metric));
    if (!isCounter) expectGauges(windows, before, after);
    else if (before.resetHint === 'gauge' || after.resetHint === 'gauge')
      windows.annotate(ANNOTATIONS.notCounter(windows.metric));
    const change = reset ? after : subtractOrWarn(windows, after, before);
    return change && divideHistogram(asDifference(change), per);
  });
}

function isChangeAt(windows: Windows, index: number): boolean {
  const [before, after] = [windows.valueAt(index - 1), windows.valueAt(index)];
  if (typeof before === 'object' && typeof after === 'object') return !sameHistogram(before, after);
  return before !== after && !Object.is(before, after);
}

/** How many neighbours in each window pass a test. Each pair is tested as it enters and as it leaves. */
function countingPairs(test: (windows: Windows, index: number) => boolean): WindowFunction {
  return {
    slides: true,
    any(windows, row, from, to) {
      const { extension, range } = windows.call.shape;
      let [low, high, count] = [0, 0, 0];
      for (let step = from; step < to; step++) {
        const end = windows.end[step];
        let first = windows.first[step];
        if (extension) {
          // Anchored: the latest sample before the window is the one to compare with.
          const inside = countUpTo(windows.times, windows.endTime(step) - range, end);
          first = inside === end ? end : Math.max(first, inside - 1);
        }
        if (first === end) continue;
        if (first >= high) [low, high, count] = [first, first, 0];
        while (low < first) if (test(windows, ++low)) count--;
        while (high < end - 1) if (test(windows, ++high)) count++;
        row.set(step, count);
      }
    },
  };
}

export const PICKING_FUNCTIONS = {
  count_over_time: picking((_, first, end) => end - first),
  present_over_time: picking(() => 1),
  first_over_time: picking((windows, first) => windows.valueAt(first), true),
  last_over_time: picking((windows, _, end) => windows.valueAt(end - 1), true),
  ts_of_first_over_time: picking(({ times }, first) => times[first] / SECOND),
  ts_of_last_over_time: picking(({ times }, _, end) => times[end - 1] / SECOND),
  irate: lastChange(true),
  idelta: lastChange(false),
  changes: countingPairs(isChangeAt),
  resets: countingPairs(isResetAt),
} satisfies Record<string, WindowFunction>;
