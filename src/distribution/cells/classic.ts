import { ROUNDING_TOLERANCE } from '../../model/histogram/classic';
import { NO_FLAWS, sumOf, type Distribution, type Flaw } from './distribution';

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
  let flaw: Flaw | undefined;
  let below = 0;
  for (let i = 0; i < bounds.length; i++) {
    const count = cumulative[i];
    if (!(count >= 0 && count < Infinity)) {
      flaw = 'bad-count';
      continue;
    }
    const noise = ROUNDING_TOLERANCE * (count + below);
    if (count < below - noise || count > ceiling + noise) flaw ??= 'not-cumulative';
    const reached = Math.min(count, ceiling);
    if (reached <= below + noise) continue;
    counts[i] = reached - below;
    below = reached;
  }
  const flaws = flaw ? [flaw] : NO_FLAWS;
  return {
    kind: 'classic',
    lower: edgesBelow(bounds),
    upper: bounds,
    counts,
    total: sumOf(counts),
    flaws: closed ? flaws : [...flaws, 'no-infinity'],
    cumulative,
  };
}
