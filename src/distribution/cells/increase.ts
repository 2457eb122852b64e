import { subtractHistograms } from '../../model/histogram/arithmetic';
import { isHistogramReset } from '../../model/histogram/reset';
import { fromBuckets, bucketsOf } from './buckets';
import { fromCumulative } from './classic';
import { MIXED_LAYOUTS } from './diagnostics';
import { sameEdges, withDiagnostics, type Distribution } from './distribution';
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
