import { scaledChange, scaleHistogram } from '../../model/histogram/arithmetic';
import {
  extensionOver,
  extrapolationFactor,
  isNearZero,
  stoppedAtZero,
  type RateFunction,
} from '../../model/math/extrapolation';
import { SECOND } from '../../model/time/duration';
import { ANNOTATIONS } from '../annotations';
import type { Row } from '../vectors/vector';
import { addOrWarn, checkStartTimes, findResets, HistogramChanges } from './counters';
import { divisorOf, extendedRate } from './extended';
import type { WindowFunction, Windows } from './windows';

/** When the first sample's counter began, if that was inside the window. It was zero then. */
function startInside(windows: Windows, step: number): number | undefined {
  const first = windows.first[step];
  const start = windows.startTimes?.[first] ?? 0;
  const inside = start > windows.endTime(step) - windows.call.shape.range && start < windows.times[first];
  return start !== 0 && inside ? start : undefined;
}

/** The factor for a window whose counter began inside it, where nothing need be guessed about the start. */
function factorSinceStart(name: RateFunction, windows: Windows, step: number, start: number): number {
  const { times, first, end } = windows;
  const lastTime = times[end[step] - 1];
  const usualGap = (lastTime - times[first[step]]) / SECOND / Math.max(windows.size(step) - 1, 1);
  const after = extensionOver((windows.endTime(step) - lastTime) / SECOND, usualGap);
  return extrapolationFactor((lastTime - start) / SECOND, 0, after, divisorOf(name, windows));
}

/** Each window's factor when the series is far from zero, or NaN when it has no two samples. */
function usualFactors(name: RateFunction, windows: Windows): Float64Array {
  const { times, first: firsts, end: ends, fromTimes: factors } = windows;
  if (factors[0] !== 0) return factors;
  const { range, ends: timeline } = windows.call.shape;
  const { start, step: stride } = timeline;
  const per = divisorOf(name, windows);
  for (let step = 0; step < factors.length; step++) {
    const first = firsts[step];
    const last = ends[step] - 1;
    if (last <= first) {
      factors[step] = NaN;
      continue;
    }
    // `factorOf`, spelt out: as a call it would box every number.
    const endTime = start + step * stride;
    const sampled = (times[last] - times[first]) / SECOND;
    const usualGap = sampled / (last - first);
    const before = extensionOver((times[first] - (endTime - range)) / SECOND, usualGap);
    const after = extensionOver((endTime - times[last]) / SECOND, usualGap);
    factors[step] = extrapolationFactor(sampled, before, after, per);
  }
  return factors;
}

/**
 * The engine's hottest loop, kept free of inner loops so that it compiles tightly. It goes on until a window reaches
 * the sample `nextReset` or starts near zero, and returns that step.
 */
function steadyRates(
  { values, first: firsts, end: ends }: Windows,
  factors: Float64Array,
  nextReset: number,
  { present, values: results }: Row,
  from: number,
  to: number,
): number {
  for (let step = from; step < to; step++) {
    const first = firsts[step];
    const last = ends[step] - 1;
    if (last <= first) continue;
    const firstValue = values[first];
    const change = values[last] - firstValue;
    if (last >= nextReset || isNearZero(firstValue, change)) return step;
    present[step] = 1;
    results[step] = change * factors[step];
  }
  return to;
}

function floatRate(name: RateFunction, windows: Windows, row: Row, from: number, to: number): void {
  const { values, first: firsts, end: ends } = windows;
  const isCounter = name !== 'delta';
  const hasStartTimes = isCounter && windows.startTimes !== undefined;
  const factors = usualFactors(name, windows);
  const resets = isCounter ? findResets(windows, from, to) : [];
  let passed = 0;
  for (let step = from; step < to; step++) {
    if (!hasStartTimes) {
      const nextReset = passed < resets.length ? resets[passed] : values.length;
      step = steadyRates(windows, factors, nextReset, row, step, to);
      if (step === to) break;
    }
    const first = firsts[step];
    const last = ends[step] - 1;
    if (last < first) continue;
    let change = values[last] - values[first];
    while (passed < resets.length && resets[passed] <= first) passed++;
    for (let i = passed; i < resets.length && resets[i] <= last; i++) change += values[resets[i] - 1];
    if (hasStartTimes) {
      checkStartTimes(windows, first, last + 1);
      const began = startInside(windows, step);
      if (began !== undefined) {
        row.set(step, (change + values[first]) * factorSinceStart(name, windows, step, began));
        continue;
      }
    }
    if (last === first) continue;
    row.present[step] = 1;
    row.values[step] =
      change *
      (isNearZero(values[first], change)
        ? factorOf(name, windows, step, values[first], change)
        : factors[step]);
  }
}

function factorOf(
  name: RateFunction,
  windows: Windows,
  step: number,
  firstValue: number,
  change: number,
): number {
  const firstTime = windows.times[windows.first[step]];
  const lastTime = windows.times[windows.end[step] - 1];
  const endTime = windows.endTime(step);
  const sampled = (lastTime - firstTime) / SECOND;
  const usualGap = sampled / (windows.size(step) - 1);
  let before = extensionOver((firstTime - (endTime - windows.call.shape.range)) / SECOND, usualGap);
  if (name !== 'delta') before = stoppedAtZero(before, sampled, firstValue, change);
  const after = extensionOver((endTime - lastTime) / SECOND, usualGap);
  return extrapolationFactor(sampled, before, after, divisorOf(name, windows));
}

function histogramRate(name: RateFunction, windows: Windows, row: Row, from: number, to: number): void {
  const isCounter = name !== 'delta';
  const factors = usualFactors(name, windows);
  const changes = new HistogramChanges(windows, isCounter, from, to);
  for (let step = from; step < to; step++) {
    if (windows.size(step) === 0) continue;
    const first = windows.histogramAt(windows.first[step]);
    if (changes.isSteady(step)) {
      const last = windows.histogramAt(windows.end[step] - 1);
      const rise = last.count - first.count;
      const factor = isNearZero(first.count, rise)
        ? factorOf(name, windows, step, first.count, rise)
        : factors[step];
      row.set(step, scaledChange(first, last, factor));
      if (row.present[step] !== 0) continue;
    }
    const change = windows.size(step) > 1 ? changes.at(step) : undefined;
    if (windows.size(step) > 1 && !change) continue;
    const began = isCounter ? startInside(windows, step) : undefined;
    if (began !== undefined) {
      const total = change ? addOrWarn(windows, change, first) : first;
      row.set(step, total && scaleHistogram(total, factorSinceStart(name, windows, step, began)));
    } else if (change) {
      row.set(step, scaleHistogram(change, factorOf(name, windows, step, first.count, change.count)));
    }
  }
}

function doubtCounter(windows: Windows, { present, histograms }: Row): void {
  const { metric } = windows;
  if (metric === '' || /_(total|sum|count|bucket)$/.test(metric)) return;
  if (present.some((there, step) => there && !histograms?.[step]))
    windows.annotate(ANNOTATIONS.maybeNotCounter(metric));
}

export function rateFunction(name: RateFunction, extended: boolean): WindowFunction {
  const review = name === 'delta' ? undefined : doubtCounter;
  if (extended) return { ...extendedRate(name), review };
  return {
    floats: (windows, row, from, to) => floatRate(name, windows, row, from, to),
    histograms: (windows, row, from, to) => histogramRate(name, windows, row, from, to),
    slides: true,
    review,
  };
}
