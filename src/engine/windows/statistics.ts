import {
  compensated,
  compensatedMean,
  CompensatedSum,
  OVERFLOW_SCALE,
  roundingError,
} from '../../model/math/compensated';
import { QueryError } from '../../model/query-error';
import { SECOND } from '../../model/time/duration';
import { HistogramTotal } from '../histogram-total';
import { timeAt } from '../timeline';
import { eachWindow, type Kernel, type WindowFunction, type Windows } from './windows';

/** Each window is summed afresh: a running sum would carry an Inf, a NaN or a rounding error into later windows. */
function floatTotal(values: Float64Array, first: number, end: number, isMean: boolean, scale = 1): number {
  let sum = 0;
  let error = 0;
  for (let i = first; i < end; i++) {
    const term = values[i] * scale;
    const next = sum + term;
    error += roundingError(sum, term, next);
    sum = next;
  }
  if (!isMean) return compensated(sum, error);
  if (scale === 1 && !Number.isFinite(sum)) return floatTotal(values, first, end, true, OVERFLOW_SCALE);
  return compensatedMean(sum, error, end - first) / scale;
}

function totalOverTime(isMean: boolean): WindowFunction {
  return {
    floats({ values, first, end }, row, from, to) {
      for (let step = from; step < to; step++) {
        if (first[step] === end[step]) continue;
        row.present[step] = 1;
        row.values[step] = floatTotal(values, first[step], end[step], isMean);
      }
    },
    histograms: eachWindow((windows, first, end) => {
      const { metric, call } = windows;
      const sum = new HistogramTotal(windows.histogramAt(first), isMean);
      for (let i = first + 1; i < end; i++) sum.add(windows.histogramAt(i), metric);
      return sum.finish(call.context.annotations, call.span);
    }),
  };
}

/** Welford's method, compensated. */
function windowVariance({ values }: Windows, first: number, end: number): number {
  const mean = new CompensatedSum();
  const squares = new CompensatedSum();
  for (let i = first; i < end; i++) {
    const deviation = values[i] - mean.value;
    mean.add(deviation / (i - first + 1));
    squares.add(deviation * (values[i] - mean.value));
  }
  return squares.value / (end - first);
}

/** A column's sum, and its sum when each term is multiplied by its time. */
function moments(column: Float64Array, seconds: Float64Array, first: number, end: number) {
  const [plain, timed] = [new CompensatedSum(), new CompensatedSum()];
  for (let i = first; i < end; i++) {
    plain.add(column[i]);
    timed.add(seconds[i] * column[i]);
  }
  return { plain: plain.value, timed: timed.value };
}

/** `deriv` and `predict_linear`: the least-squares line, whose slope is cov(time, value) / var(time). */
export function linearRegression(predicts: boolean): WindowFunction {
  let seconds = new Float64Array(0);
  return {
    floats: eachWindow(({ times, values, call }, first, end, step) => {
      const count = end - first;
      if (count < 2) return undefined;
      // Rounding would give a constant series a slight slope.
      let varies = !Number.isFinite(values[first]);
      for (let i = first + 1; i < end && !varies; i++) varies = values[i] !== values[first];
      if (!varies) return predicts ? values[first] + 0 * call.params[0][step] : 0;

      // Times count from a moment nearby, since the squares of Unix times have no digits to spare.
      const origin = predicts ? timeAt(call.context.timeline, step) : times[first];
      if (seconds.length < end) seconds = new Float64Array(times.length);
      for (let i = first; i < end; i++) seconds[i] = (times[i] - origin) / SECOND;
      const x = moments(seconds, seconds, first, end);
      const y = moments(values, seconds, first, end);
      const slope = (y.timed - (x.plain * y.plain) / count) / (x.timed - (x.plain * x.plain) / count);
      return predicts ? y.plain / count - (slope * x.plain) / count + slope * call.params[0][step] : slope;
    }),
  };
}

function checkedFactor({ call }: Windows, step: number, kind: 'smoothing' | 'trend'): number {
  const factor = call.params[kind === 'smoothing' ? 0 : 1][step];
  if (!(factor <= 0 || factor >= 1)) return factor;
  const message = `invalid ${kind} factor. Expected: 0 < ${kind[0]}f < 1, got: ${factor.toFixed(6)}`;
  throw new QueryError('execution', message, call.span);
}

/** Holt's linear method. */
const smoothing: Kernel = eachWindow((windows, first, end, step) => {
  const levelFactor = checkedFactor(windows, step, 'smoothing');
  const trendFactor = checkedFactor(windows, step, 'trend');
  if (end - first < 2) return undefined;
  const { values } = windows;
  let level = values[first];
  let trend = values[first + 1] - level;
  for (let i = first + 1; i < end; i++) {
    const next = levelFactor * values[i] + (1 - levelFactor) * (level + trend);
    trend = trendFactor * (next - level) + (1 - trendFactor) * trend;
    level = next;
  }
  return level;
});

export const STATISTICAL_FUNCTIONS = {
  sum_over_time: totalOverTime(false),
  avg_over_time: totalOverTime(true),
  stdvar_over_time: { floats: eachWindow(windowVariance) },
  stddev_over_time: {
    floats: eachWindow((windows, first, end) => Math.sqrt(windowVariance(windows, first, end))),
  },
  double_exponential_smoothing: { floats: smoothing },
} satisfies Record<string, WindowFunction>;
