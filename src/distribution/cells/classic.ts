import type { Diagnostic } from '../../model/diagnostic';
import { ROUNDING_TOLERANCE } from '../../model/histogram/classic';
import { INVALID_COUNT, MISSING_INF, NON_MONOTONIC } from './diagnostics';
import { NO_DIAGNOSTICS, sumOf, type Distribution } from './distribution';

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
