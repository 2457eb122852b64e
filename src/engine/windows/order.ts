import { SECOND } from '../../model/duration';
import { isValidQuantile } from '../../model/histogram/quantile';
import { NOTES } from '../notes';
import { SortedValues } from '../sorted-values';
import { eachWindow, type WindowFunction } from './windows';

/**
 * The highest (`sign` 1) or lowest (-1) value, or its time. A queue holds the samples that no later one beats, so
 * each sample is handled once. Of equals the latest wins, and NaN only when there is nothing else.
 */
export function extreme(sign: 1 | -1, wantsTime: boolean): WindowFunction {
  let queue = new Int32Array(0);
  return {
    slides: true,
    floats({ times, values, first, end }, row, from, to) {
      if (queue.length < end[to - 1] - first[from]) queue = new Int32Array(2 * (end[to - 1] - first[from]));
      const candidates = queue;
      let [head, tail, next] = [0, 0, 0];
      for (let step = from; step < to; step++) {
        if (next < first[step]) next = first[step];
        while (head < tail && candidates[head] < first[step]) head++;
        for (; next < end[step]; next++) {
          const value = sign * values[next];
          for (; tail > head; tail--) {
            const rival = sign * values[candidates[tail - 1]];
            if (!(rival <= value) && !Number.isNaN(rival)) break;
          }
          candidates[tail++] = next;
        }
        if (head === tail) continue;
        row.present[step] = 1;
        row.values[step] = wantsTime ? times[candidates[head]] / SECOND : values[candidates[head]];
      }
    },
  };
}

export function quantileOverTime(): WindowFunction {
  const sorted = new SortedValues();
  return {
    floats(windows, row, from, to) {
      const { values, first, end } = windows;
      const [quantiles] = windows.call.params;
      if (from === 0) sorted.clear();
      for (let step = from; step < to; step++) {
        if (first[step] === end[step]) continue;
        if (!isValidQuantile(quantiles[step])) windows.note(NOTES.invalidQuantile(quantiles[step]));
        sorted.slideTo(values, first[step], end[step]);
        row.present[step] = 1;
        row.values[step] = sorted.quantile(quantiles[step]);
      }
    },
  };
}

export function medianDeviation(): WindowFunction {
  const sorted = new SortedValues();
  const median = (values: Float64Array) => {
    sorted.clear();
    sorted.slideTo(values, 0, values.length);
    return sorted.quantile(0.5);
  };
  return {
    floats: eachWindow((windows, first, end) => {
      const values = windows.values.subarray(first, end);
      if (values.includes(NaN)) return NaN;
      const middle = median(values);
      return median(values.map((value) => Math.abs(value - middle)));
    }),
  };
}
