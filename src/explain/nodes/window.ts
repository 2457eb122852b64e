import { withResetHint } from '../../model/histogram/arithmetic';
import { namesIn } from '../../model/labels/label-sets';
import { compareLabels, labelEntries, labelsKey, type Labels } from '../../model/labels/labels';
import { equalMatcher } from '../../model/labels/matchers';
import { ALL_LABELS, chosenLabels, matchKey } from '../../model/labels/matching';
import { rateCalculation, type EdgeCalculation, type RateCalculation } from '../../model/math/extrapolation';
import type { SampledSeries, VectorSample } from '../../model/results';
import { clock, code, figure, quantity, say, type Prose } from '../../model/text/prose';
import { plural } from '../../model/text/strings';
import { SECOND } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import type { Call, Selector, Subquery } from '../../promql/ast';
import { parseQuery } from '../../promql/parse';
import { printExpr } from '../../promql/print';
import { withoutParens } from '../../promql/walk';
import { queryFailureOf } from '../findings/outcome';
import { MAX_WINDOW_SAMPLES } from '../limits';
import type { Querier } from '../querier';
import { seriesQuery, withMatchers } from '../queries';
import { COUNTER_FUNCTIONS, isCall, NEED_TWO_SAMPLES } from '../syntax';
import { inGroups } from './groups';

/** What has samples over a stretch of time: a range vector, or an instant selector with its look-back. */
export type Windowed = Selector | Subquery;

export interface WindowSeries {
  readonly labels: Labels;
  readonly hasReset: boolean;
}

/** The series to choose from. For a counter function those with a reset come first: they need explaining most. */
export async function seriesInWindow(
  window: Windowed,
  call: Call | undefined,
  querier: Querier,
): Promise<{ series: WindowSeries[]; total: number }> {
  const { samples, total } = await querier.subset(seriesQuery(window));
  const forCounters = total > 0 && isCall(call, ...COUNTER_FUNCTIONS, 'resets');
  const reset = forCounters
    ? await querier
        .subset(`resets(${printExpr(window)}) > 0`)
        .catch((error: unknown) => void queryFailureOf(error))
    : undefined;
  const resetKeys = new Set(reset?.samples.map(({ labels }) => matchKey(labels, ALL_LABELS)));
  const series = samples.map(({ labels }) => ({
    labels,
    hasReset: resetKeys.has(matchKey(labels, ALL_LABELS)),
  }));
  return {
    series: series.sort(
      (a, b) => Number(b.hasReset) - Number(a.hasReset) || compareLabels(a.labels, b.labels),
    ),
    total,
  };
}

/** The window for one series alone. `siblings` show which other labels it has to lack. */
function narrowed(window: Windowed, labels: Labels, siblings: readonly Labels[]): Windowed {
  if (window.kind === 'subquery') {
    return {
      ...window,
      expr: parseQuery(inGroups(printExpr(window.expr), ALL_LABELS, [chosenLabels(labels, ALL_LABELS)])),
    };
  }
  const values = new Map([...namesIn(siblings).map((name) => [name, ''] as const), ...labelEntries(labels)]);
  const matchers = Array.from(values, ([name, value]) => equalMatcher(name, value));
  return withMatchers(window, matchers);
}

/** The samples that a window reads, as they are stored. */
function storedSamples(window: Windowed, lookback: number): Windowed {
  if (window.kind === 'subquery') return window;
  const looksBack = { kind: 'literal', seconds: lookback / SECOND, from: 0, to: 0 } as const;
  const range = window.kind === 'matrixSelector' ? window.range : looksBack;
  return { ...window, kind: 'matrixSelector', range, extension: undefined };
}

/** A reset hint speaks of the stored sample before, which a subquery may skip, so its functions ignore the hints. */
function asSeenBy(window: Windowed, samples: SampledSeries): SampledSeries {
  if (window.kind !== 'subquery') return samples;
  const histograms = samples.histograms?.map((one) =>
    one && one.resetHint !== 'gauge' ? withResetHint(one, 'unknown') : one,
  );
  return { ...samples, histograms };
}

interface WindowExplanation {
  readonly range: TimeRange;
  readonly sampleCount: number;
  /** Absent when there are none, or too many to fetch. */
  readonly samples?: SampledSeries;
  /** The samples' values, or for native histograms their counts. */
  readonly values: readonly number[];
  /** What the source gives for this series. */
  readonly result?: VectorSample;
  /** For `rate`, `increase` and `delta`. */
  readonly calculation?: RateCalculation;
}

export async function explainWindow(
  window: Windowed,
  call: Call | undefined,
  labels: Labels,
  siblings: readonly Labels[],
  querier: Querier,
): Promise<WindowExplanation> {
  const one = narrowed(window, labels, siblings);
  const stored = printExpr(storedSamples(one, querier.lookback));
  const sampleCount = (await querier.value(`sum(count_over_time(${stored}))`)) ?? 0;
  const fetched = sampleCount <= MAX_WINDOW_SAMPLES ? await querier.matrix(stored) : [];
  const samples = fetched.find((series) => labelsKey(series.labels) === labelsKey(labels));
  const values = Array.from(samples?.values ?? [], (value, i) => samples?.histograms?.[i]?.count ?? value);

  const applied = call && {
    ...call,
    args: call.args.map((argument) => (withoutParens(argument) === window ? one : argument)),
  };
  const evaluated = one.kind === 'vectorSelector' ? one : applied;
  const results = evaluated ? (await querier.vector(printExpr(evaluated))).samples : [];
  const result = results.find(
    (sample) => matchKey(sample.labels, ALL_LABELS) === matchKey(labels, ALL_LABELS),
  );
  const range = querier.windowOf(window);
  const extrapolates =
    isCall(call, 'rate', 'increase', 'delta') && !(one.kind === 'matrixSelector' && one.extension);
  const calculation =
    samples && extrapolates ? rateCalculation(call.name, asSeenBy(window, samples), range) : undefined;
  return { range, sampleCount: samples?.times.length ?? sampleCount, samples, values, result, calculation };
}

function seconds(value: number): Prose {
  return say`${figure(value)} s`;
}

function edgeStep(
  name: 'start' | 'end',
  { gap, extension, method }: EdgeCalculation,
  usualGap: number,
): Prose {
  const sample = name === 'start' ? 'The first sample is' : 'The last sample is';
  if (gap === 0) return say`${sample} right at the window’s ${name}.`;
  const distance = say`${sample} ${seconds(gap)} from the window’s ${name}`;
  if (method === 'to-edge') return say`${distance}, and the line is extended all the way.`;
  if (method === 'to-zero' && extension === 0)
    return say`${distance}, but it is 0, so the line is not extended: a counter is never negative.`;
  if (method === 'to-zero')
    return say`${distance}, but the line reaches zero after ${seconds(extension)} and stops there: a counter is never negative.`;
  return say`${distance}, more than the usual ${seconds(usualGap)} between samples, so the series seems to ${name} inside it. The line is extended by only half a gap, ${seconds(extension)}.`;
}

const MAX_RESETS_NAMED = 3;

function changeStep({ resets, change }: RateCalculation, { samples, values }: WindowExplanation): Prose {
  const [first, last] = [values[0], values[values.length - 1]];
  if (resets.length === 0)
    return say`The value goes from ${figure(first)} to ${figure(last)}: a change of ${figure(change)}.`;
  const lost = resets.reduce((sum, i) => sum + values[i - 1], 0);
  const when =
    resets.length <= MAX_RESETS_NAMED
      ? resets.flatMap((i, n) => say`${n > 0 ? ' and' : ''} at ${clock(samples?.times[i] ?? 0)}`)
      : [];
  return say`The counter has ${plural(resets.length, 'reset')}${when}. What it had reached before is added back: ${figure(last)} − ${figure(first)} + ${figure(lost)} = ${figure(change)}.`;
}

/** How `rate`, `increase` or `delta` comes to its value, a sentence a step. */
export function rateSteps(
  name: string,
  calculation: RateCalculation,
  explanation: WindowExplanation,
): Prose[] {
  const { change, sampled, usualGap, start, end, extrapolated, value } = calculation;
  const { range, values } = explanation;
  const covered = sampled + start.extension + end.extension;
  const steps = [
    say`The window holds ${plural(values.length, 'sample')}, ${seconds(sampled)} from first to last.`,
    changeStep(calculation, explanation),
    say`${edgeStep('start', start, usualGap)} ${edgeStep('end', end, usualGap)}`,
    say`Over the ${seconds(covered)} that the line then covers, the change is ${figure(change)} × ${seconds(covered)} / ${seconds(sampled)} = ${figure(extrapolated)}.`,
  ];
  if (name !== 'rate') return steps;
  return [
    ...steps,
    say`Divided by the window’s ${seconds((range.end - range.start) / SECOND)}, that is ${figure(value)} per second.`,
  ];
}

/** What the functions that use only a part of the window take from it. */
function lastSamplesStep(name: string, { samples, values }: WindowExplanation): Prose | undefined {
  if ((name !== 'irate' && name !== 'idelta') || !samples || samples.histograms || values.length < 2)
    return undefined;
  const [before, last] = values.slice(-2);
  const gap = (samples.times[values.length - 1] - samples.times[values.length - 2]) / SECOND;
  const reset =
    name === 'irate' && last < before ? ' The fall is a reset, so the last value is the whole increase.' : '';
  return say`Only the last two of the ${plural(values.length, 'sample')} count: ${figure(before)}, and ${quantity(gap, 'seconds')} later ${figure(last)}.${reset}`;
}

function given({ value, histogram }: VectorSample): Prose {
  return say`${histogram ? 'a histogram with a count of ' : ''}${figure(histogram?.count ?? value)}`;
}

/** What is in a window, and what a function that has no calculation to show makes of it. */
export function describeWindow(
  window: Windowed,
  call: Call | undefined,
  explanation: WindowExplanation,
): Prose {
  const { sampleCount, samples, range, result } = explanation;
  const last = samples?.times.at(-1);
  if (window.kind === 'vectorSelector' && result) {
    if (last === undefined) return say`It gives ${given(result)}.`;
    const age =
      last === range.end
        ? 'right at the time asked for'
        : say`${quantity((range.end - last) / SECOND, 'seconds')} old`;
    return say`The newest sample, from ${clock(last)}, is ${age}. ${window.extension ? 'Smoothed, it' : 'It'} gives ${given(result)}.`;
  }
  const holds =
    (call && lastSamplesStep(call.name, explanation)) ??
    say`The window holds ${plural(sampleCount, 'sample')}${sampleCount > MAX_WINDOW_SAMPLES ? ', too many to draw' : ''}.`;
  if (!call) return holds;
  if (result) return say`${holds} ${code(call.name)} gives ${given(result)}.`;
  const needsTwo = sampleCount === 1 && NEED_TWO_SAMPLES.includes(call.name);
  return say`${holds} ${code(call.name)} gives nothing for this series${needsTwo ? ': it needs two samples' : ''}.`;
}
