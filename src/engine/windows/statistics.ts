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

/** The least-squares line through a window: its slope a second, and its value at `origin`. */
function fitLine({ times, values }: Windows, first: number, end: number, origin: number) {
  const [x, y, xy, xx] = [
    new CompensatedSum(),
    new CompensatedSum(),
    new CompensatedSum(),
    new CompensatedSum(),
  ];
  let flat = true;
  for (let i = first; i < end; i++) {
    const seconds = (times[i] - origin) / SECOND;
    flat &&= values[i] === values[first];
    x.add(seconds);
    y.add(values[i]);
    xy.add(seconds * values[i]);
    xx.add(seconds * seconds);
  }
  if (flat && Number.isFinite(values[first])) return { slope: 0, intercept: values[first] };
  const count = end - first;
  const slope = (xy.value - (x.value * y.value) / count) / (xx.value - (x.value * x.value) / count);
  return { slope, intercept: y.value / count - (slope * x.value) / count };
}

const derivative = eachWindow((windows, first, end) =>
  end - first < 2 ? undefined : fitLine(windows, first, end, windows.times[first]).slope,
);

const prediction = eachWindow((windows, first, end, step) => {
  if (end - first < 2) return undefined;
  const { params, context } = windows.call;
  const { slope, intercept } = fitLine(windows, first, end, timeAt(context.timeline, step));
  return slope * params[0][step] + intercept;
});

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
  deriv: { floats: derivative },
  predict_linear: { floats: prediction },
  double_exponential_smoothing: { floats: smoothing },
} satisfies Record<string, WindowFunction>;
