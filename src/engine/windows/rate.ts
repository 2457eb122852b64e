import { SECOND } from '../../model/duration';
import {
  extensionOver,
  extrapolationFactor,
  stoppedAtZero,
  type RateFunction,
} from '../../model/extrapolation';
import { scaledChange, scaleHistogram } from '../../model/histogram/arithmetic';
import { NOTES } from '../notes';
import type { Row } from '../vectors/vector';
import { extendedRate } from './extended';
import { addNoting, HistogramChanges } from './histogram-change';
import { checkStartTimes, findResets } from './resets';
import type { WindowFunction, Windows } from './windows';

function divisorOf(name: RateFunction, windows: Windows): number {
  return name === 'rate' ? windows.call.shape.range / SECOND : 1;
}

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

function floatRate(name: RateFunction, windows: Windows, row: Row, from: number, to: number): void {
  const { times, values, first: firsts, end: ends } = windows;
  const { present, values: results } = row;
  const { range, ends: timeline } = windows.call.shape;
  const { start, step: stride } = timeline;
  const isCounter = name !== 'delta';
  const hasStartTimes = isCounter && windows.startTimes !== undefined;
  const per = divisorOf(name, windows);
  const resets = isCounter ? findResets(windows, from, to) : [];
  let passed = 0;
  let nextReset = resets[0] ?? times.length;
  for (let step = from; step < to; step++) {
    const first = firsts[step];
    const last = ends[step] - 1;
    if (last < first) continue;
    let change = values[last] - values[first];
    if (nextReset <= last) {
      while (nextReset <= first) nextReset = resets[++passed] ?? times.length;
      for (let i = passed; i < resets.length && resets[i] <= last; i++) change += values[resets[i] - 1];
    }
    if (hasStartTimes) {
      checkStartTimes(windows, first, last + 1);
      const began = startInside(windows, step);
      if (began !== undefined) {
        row.set(step, (change + values[first]) * factorSinceStart(name, windows, step, began));
        continue;
      }
    }
    if (last === first) continue;
    // `factorOf`, spelt out: as a call it would box every number in the engine's hottest loop.
    const endTime = start + step * stride;
    const sampled = (times[last] - times[first]) / SECOND;
    const usualGap = sampled / (last - first);
    let before = extensionOver((times[first] - (endTime - range)) / SECOND, usualGap);
    if (isCounter) before = stoppedAtZero(before, sampled, values[first], change);
    const after = extensionOver((endTime - times[last]) / SECOND, usualGap);
    present[step] = 1;
    results[step] = change * extrapolationFactor(sampled, before, after, per);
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
  const changes = new HistogramChanges(windows, isCounter, from, to);
  for (let step = from; step < to; step++) {
    if (windows.size(step) === 0) continue;
    const first = windows.histogramAt(windows.first[step]);
    if (changes.isSteady(step)) {
      const last = windows.histogramAt(windows.end[step] - 1);
      row.set(
        step,
        scaledChange(first, last, factorOf(name, windows, step, first.count, last.count - first.count)),
      );
      if (row.present[step] !== 0) continue;
    }
    const change = windows.size(step) > 1 ? changes.at(step) : undefined;
    if (windows.size(step) > 1 && !change) continue;
    const began = isCounter ? startInside(windows, step) : undefined;
    if (began !== undefined) {
      const total = change ? addNoting(windows, change, first) : first;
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
    windows.note(NOTES.maybeNotCounter(metric));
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
