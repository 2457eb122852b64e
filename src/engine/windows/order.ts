import { isValidQuantile } from '../../model/histogram/quantile';
import { SECOND } from '../../model/time/duration';
import { ANNOTATIONS } from '../annotations';
import { SortedValues } from '../sorted-values';
import { eachWindow, type WindowFunction } from './windows';

/** Of equals the later wins, and NaN only when there is nothing else. */
function givesWay(earlier: number, later: number): boolean {
  return earlier <= later || Number.isNaN(earlier);
}

/** Records the best sample from each one up to the cut, by its distance before the cut. */
function rankBackwards(
  values: Float64Array,
  sign: number,
  first: number,
  cut: number,
  bests: Int32Array,
): void {
  let best = cut;
  let bestScore = sign * values[cut];
  for (let i = cut; i >= first; i--) {
    const score = sign * values[i];
    if (!givesWay(score, bestScore)) {
      best = i;
      bestScore = score;
    }
    bests[cut - i] = best;
  }
}

/**
 * The highest (`sign` 1) or lowest (-1) value, or its time. A window is cut in two: the best of its older part is
 * looked up, and the best of its newer part is kept as samples enter. So each sample is handled at most twice.
 */
export function extremeOverTime(sign: 1 | -1, wantsTime: boolean): WindowFunction {
  let buffer = new Int32Array(0);
  return {
    slides: true,
    floats({ times, values, first: firsts, end: ends }, { present, values: results }, from, to) {
      if (buffer.length < ends[to - 1] - firsts[from])
        buffer = new Int32Array(2 * (ends[to - 1] - firsts[from]));
      const older = buffer;
      // The sample at the cut is in both parts, so that neither is ever empty.
      let cut = -1;
      let next = 0;
      let newer = 0;
      let newerScore = NaN;
      for (let step = from; step < to; step++) {
        const first = firsts[step];
        const end = ends[step];
        if (first === end) continue;
        if (first > cut) {
          cut = newer = end - 1;
          newerScore = sign * values[cut];
          next = end;
          rankBackwards(values, sign, first, cut, older);
        }
        for (; next < end; next++) {
          const score = sign * values[next];
          if (!givesWay(newerScore, score)) continue;
          newer = next;
          newerScore = score;
        }
        let best = older[cut - first];
        if (givesWay(sign * values[best], newerScore)) best = newer;
        present[step] = 1;
        results[step] = wantsTime ? times[best] / SECOND : values[best];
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
        if (!isValidQuantile(quantiles[step])) windows.annotate(ANNOTATIONS.invalidQuantile(quantiles[step]));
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
