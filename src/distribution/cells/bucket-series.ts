import { groupBy } from '../../model/collections';
import type { Diagnostic } from '../../model/diagnostic';
import { ROUNDING_TOLERANCE } from '../../model/histogram/classic';
import { getLabel } from '../../model/labels/labels';
import type { GridSeries } from '../../model/results';
import { parseFloatText } from '../../model/text/numbers';
import { INVALID_BOUND, INVALID_COUNT, MISSING_INF, MIXED_LAYOUTS, NON_MONOTONIC } from './diagnostics';
import {
  fromBuckets,
  NO_DIAGNOSTICS,
  sameEdges,
  sumOf,
  withDiagnostics,
  type Distribution,
  type Interval,
} from './distribution';

const lowerEdges = new WeakMap<Float64Array, Float64Array>();

function edgesBelow(bounds: Float64Array): Float64Array {
  let lower = lowerEdges.get(bounds);
  if (!lower) lowerEdges.set(bounds, (lower = bounds.map((_, i) => (i === 0 ? -Infinity : bounds[i - 1]))));
  return lower;
}

/** From cumulative counts at distinct ascending `le` bounds. The cells add up to the `+Inf` count. */
export function fromCumulative(bounds: Float64Array, cumulative: Float64Array): Distribution {
  const closed = bounds.at(-1) === Infinity;
  const last = cumulative[cumulative.length - 1];
  const ceiling = closed && last >= 0 ? last : Infinity;
  const counts = new Float64Array(bounds.length);
  let diagnostic: Diagnostic | undefined;
  let below = 0;
  for (let i = 0; i < bounds.length; i++) {
    const count = cumulative[i];
    if (!(count >= 0 && count < Infinity)) {
      diagnostic = INVALID_COUNT;
      continue;
    }
    const noise = ROUNDING_TOLERANCE * (count + below);
    if (count < below - noise || count > ceiling + noise) diagnostic ??= NON_MONOTONIC;
    const reached = Math.min(count, ceiling);
    if (reached <= below + noise) continue;
    counts[i] = reached - below;
    below = reached;
  }
  const diagnostics = diagnostic ? [diagnostic] : NO_DIAGNOSTICS;
  return {
    kind: 'classic',
    lower: edgesBelow(bounds),
    upper: bounds,
    counts,
    total: sumOf(counts),
    diagnostics: closed ? diagnostics : [...diagnostics, MISSING_INF],
    cumulative,
  };
}

/** One histogram's distribution at a step, if it has one there. */
export type StepReader = (step: number) => Distribution | undefined;

/** For a summed bucket series: how many samples went into it at each step. */
export type Coverage = (series: GridSeries) => GridSeries | undefined;

interface Spelling {
  readonly series: GridSeries;
  readonly samples: GridSeries | undefined;
}

/** `1` and `1.0` are one bound with two spellings. */
function spellingsByBound(buckets: readonly GridSeries[], coverage?: Coverage): Map<number, Spelling[]> {
  const spellings = buckets.map((series) => ({ series, samples: coverage?.(series) }));
  return groupBy(spellings, ({ series }) => (parseFloatText(getLabel(series.labels, 'le')) ?? NaN) + 0);
}

/**
 * Reads the `le` series of one histogram. Where they are sums, a bound that fewer samples went into than into another
 * is one that only some of the summed series have. Its count means nothing, so it is left out.
 */
export function readLeSeries(buckets: readonly GridSeries[], coverage?: Coverage): StepReader {
  const byBound = spellingsByBound(buckets, coverage);
  const unreadable = byBound.delete(NaN);
  const bounds = new Float64Array(byBound.keys()).sort();
  const spellings = Array.from(bounds, (bound) => byBound.get(bound) ?? []);
  const [counts, samples, keptBounds] = [0, 1, 2].map(() => new Float64Array(bounds.length));
  let layout = bounds;
  return (step) => {
    let maxSamples = 0;
    for (let i = 0; i < bounds.length; i++) {
      counts[i] = samples[i] = 0;
      for (const spelling of spellings[i]) {
        if (!spelling.series.present[step]) continue;
        counts[i] += spelling.series.values[step];
        samples[i] = coverage ? samples[i] + (spelling.samples?.values[step] || 1) : 1;
      }
      maxSamples = Math.max(maxSamples, samples[i]);
    }
    if (maxSamples === 0) return undefined;
    let kept = 0;
    let partial = false;
    for (let i = 0; i < bounds.length; i++) {
      if (samples[i] < maxSamples) {
        partial ||= samples[i] > 0;
        continue;
      }
      keptBounds[kept] = bounds[i];
      counts[kept++] = counts[i];
    }
    if (!sameEdges(layout, keptBounds.subarray(0, kept))) layout = keptBounds.slice(0, kept);
    const distribution = fromCumulative(layout, counts.slice(0, kept));
    const marked = partial ? withDiagnostics(distribution, [MIXED_LAYOUTS]) : distribution;
    return unreadable ? withDiagnostics(marked, [INVALID_BOUND]) : marked;
  };
}

/** `4.084e+02...4.642e+02` */
function parseRange(text: string): Interval | undefined {
  const [lower, upper, extra] = text.split('...').map(parseFloatText);
  if (lower === undefined || upper === undefined || extra !== undefined) return undefined;
  return lower <= upper ? { lower: lower + 0, upper: upper + 0 } : undefined;
}

/** Reads the `vmrange` series of one histogram, which are not cumulative and exist only once they are populated. */
export function readVmrangeSeries(buckets: readonly GridSeries[]): StepReader {
  const ranges = buckets.flatMap((series) => {
    const range = parseRange(getLabel(series.labels, 'vmrange'));
    return range ? [{ ...range, series }] : [];
  });
  ranges.sort((a, b) => a.lower - b.lower);
  return (step) => {
    const present = ranges
      .filter(({ series }) => series.present[step])
      .map(({ lower, upper, series }) => ({ lower, upper, count: series.values[step] }));
    if (present.length === 0) return undefined;
    const usable = present.filter(({ count }) => count >= 0 && count < Infinity);
    return withDiagnostics(fromBuckets('vmrange', usable), [
      ...(usable.length < present.length ? [INVALID_COUNT] : []),
      ...(ranges.length < buckets.length ? [INVALID_BOUND] : []),
    ]);
  };
}
