import { groupBy } from '../../model/collections';
import { addHistograms, divideHistogram, subtractHistograms } from '../../model/histogram/arithmetic';
import { sameLayout } from '../../model/histogram/layout';
import { isHistogramReset } from '../../model/histogram/reset';
import { HistogramSum } from '../../model/histogram/sum';
import { fromCumulative } from './bucket-series';
import { MIXED_LAYOUTS } from './diagnostics';
import {
  bucketsOf,
  fromBuckets,
  layoutsOf,
  sameEdges,
  sumOf,
  withDiagnostics,
  type Distribution,
} from './distribution';
import { fromNative } from './native';

function classicIncrease(before: Distribution, after: Distribution): Distribution | undefined {
  const shared = sameEdges(before.upper, after.upper)
    ? after.upper
    : after.upper.filter((bound) => before.upper.includes(bound));
  const changes = new Float64Array(shared.length);
  for (let i = 0, was = 0, is = 0; i < shared.length; i++) {
    while (before.upper[was] < shared[i]) was++;
    while (after.upper[is] < shared[i]) is++;
    changes[i] = (after.cumulative?.[is] ?? 0) - (before.cumulative?.[was] ?? 0);
  }
  if (changes.some((change) => change < 0)) return undefined;
  const increase = fromCumulative(shared, changes);
  return shared === after.upper ? increase : withDiagnostics(increase, [MIXED_LAYOUTS]);
}

/** A `vmrange` bucket that was not there before was empty. */
function rangeIncrease(before: Distribution, after: Distribution): Distribution | undefined {
  const buckets = bucketsOf(after);
  let at = 0;
  for (const { lower, upper, count } of bucketsOf(before)) {
    while (buckets[at]?.upper < upper) at++;
    const bucket = buckets.at(at);
    if (bucket?.lower !== lower || bucket.upper !== upper || bucket.count < count) return undefined;
    buckets[at] = { lower, upper, count: bucket.count - count };
  }
  return withDiagnostics(fromBuckets('vmrange', buckets), after.diagnostics);
}

/** The observations made between two samples of a counter; nothing if it was reset between them. */
export function increaseBetween(before: Distribution, after: Distribution): Distribution | undefined {
  if (before.native && after.native) {
    if (isHistogramReset(before.native, after.native)) return undefined;
    return fromNative(subtractHistograms(after.native, before.native));
  }
  if (before.total === 0) return after;
  return after.kind === 'classic' ? classicIncrease(before, after) : rangeIncrease(before, after);
}

function addInto(sum: Float64Array, terms: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += terms[i];
}

function sumAlike(parts: readonly Distribution[]): Distribution {
  const [{ kind, lower, upper }] = parts;
  const diagnostics = [...new Set(parts.flatMap((part) => part.diagnostics))];
  const counts = new Float64Array(upper.length);
  for (const part of parts) addInto(counts, part.counts);
  const sum = { kind, lower, upper, diagnostics, counts, total: sumOf(counts) };
  if (!parts.every((part) => part.cumulative)) return sum;
  const cumulative = new Float64Array(upper.length);
  for (const part of parts) addInto(cumulative, part.cumulative ?? part.counts);
  return { ...sum, cumulative };
}

/** As PromQL's `sum` does, where that loses nothing that we could keep. */
function sumNative(parts: readonly Distribution[]): Distribution | undefined {
  const natives = parts.flatMap(({ native }) => native ?? []);
  if (natives.length < parts.length) return undefined;
  const [first, ...others] = natives;
  if (parts.every(({ upper }) => upper === parts[0].upper)) return fromNative(natives.reduce(addHistograms));
  const exponential = parts.every(({ kind }) => kind === 'exponential');
  if (!exponential && !others.every((other) => sameLayout(first, other))) return undefined;
  return fromNative(others.reduce((sum, other) => sum.add(other), new HistogramSum(first)).total());
}

function sumEachLayout(parts: readonly Distribution[]): Distribution[] {
  const alike = groupBy(parts, ({ lower, upper }) => `${lower.join()} ${upper.join()}`);
  return [...alike.values()].map(sumAlike);
}

function sumByBuckets(parts: readonly Distribution[]): Distribution {
  const runs: Distribution[][] = [];
  for (const part of parts) {
    const run = runs.at(-1);
    if (run && sameEdges(run[0].upper, part.upper) && sameEdges(run[0].lower, part.lower)) run.push(part);
    else runs.push([part]);
  }
  if (runs.length === 1) return sumAlike(parts);
  const kind = parts.every((part) => part.kind === parts[0].kind) ? parts[0].kind : 'classic';
  const sums = runs.map(sumAlike);
  const sum = fromBuckets(kind, sums.flatMap(bucketsOf));
  // Each set of populated `vmrange` buckets would pass for a layout.
  const joined = sum.diagnostics.includes(MIXED_LAYOUTS) && kind !== 'vmrange';
  return joined ? { ...sum, layouts: sumEachLayout(sums) } : sum;
}

/** Adds distributions of any layouts. No count is ever divided between buckets on a guess. */
export function sumDistributions(all: readonly Distribution[]): Distribution | undefined {
  // A server sends an empty native histogram without its layout.
  const shaped = all.filter(({ counts }) => counts.length > 0);
  if (shaped.length < 2) return shaped[0] ?? all[0];
  return withDiagnostics(
    sumNative(shaped) ?? sumByBuckets(shaped.flatMap(layoutsOf)),
    shaped.flatMap(({ diagnostics }) => diagnostics),
  );
}

export function divideDistribution(distribution: Distribution, divisor: number): Distribution {
  const { counts, total, cumulative, native, layouts } = distribution;
  const divide = (count: number) => count / divisor;
  return {
    ...distribution,
    counts: counts.map(divide),
    total: divide(total),
    cumulative: cumulative?.map(divide),
    native: native && divideHistogram(native, divisor),
    layouts: layouts?.map((layout) => divideDistribution(layout, divisor)),
  };
}
