import { withResetHint } from '../../model/histogram/arithmetic';
import { namesIn } from '../../model/labels/label-sets';
import { compareLabels, labelEntries, labelsKey, type Labels } from '../../model/labels/labels';
import { equalMatcher } from '../../model/labels/matchers';
import { ALL_LABELS, chosenLabels, matchKey } from '../../model/labels/matching';
import { rateCalculation, type RateCalculation } from '../../model/math/extrapolation';
import type { SampledSeries, VectorSample } from '../../model/results';
import { SECOND } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import type { Call, Selector, Subquery } from '../../promql/ast';
import { parseQuery } from '../../promql/parse';
import { printExpr } from '../../promql/print';
import { withoutParens } from '../../promql/walk';
import { queryFailureOf } from '../findings/outcome';
import { MAX_WINDOW_SAMPLES } from '../limits';
import type { Querier } from '../querier';
import { inGroups, seriesQuery, withMatchers } from '../queries';
import { COUNTER_FUNCTIONS, isCall } from '../syntax';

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

export interface WindowExplanation {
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
