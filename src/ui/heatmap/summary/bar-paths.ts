import type { Distribution } from '../../../distribution/cells/distribution';
import type { ValueAxis } from '../../../distribution/scales/value-axis';

// Paths are for a view box of 1,000 by 100 that is stretched to fit.
export const VIEW_BOX = '0 0 1000 100';

const x = (position: number) => (position * 1000).toFixed(1);
const y = (share: number) => (100 - share * 100).toFixed(2);

/** A populated bucket stays visible however small it is. */
const MIN_BAR_WIDTH = 0.012;
const PARTING = 0.004;

/** `heights` are by bucket, from 0 to 1. With several `lanes`, each bar takes only its own lane of its bucket. */
export function barsPath(
  distribution: Distribution,
  heights: Float64Array,
  axis: ValueAxis,
  { lane, lanes } = { lane: 0, lanes: 1 },
): string {
  const { bottoms, tops } = axis.place(distribution);
  let path = '';
  heights.forEach((height, i) => {
    if (height === 0) return;
    const width = tops[i] - bottoms[i];
    const own = (width > 5 * PARTING ? width - PARTING : Math.max(width, PARTING / 2)) / lanes;
    const left = bottoms[i] + lane * own;
    path += `M${x(left)} 100V${y(Math.max(height, MIN_BAR_WIDTH))}H${x(left + own)}V100Z`;
  });
  return path;
}

/** The share at or under each bound. It is known only at bounds, so they are joined by straight lines. */
export function cumulativePath(distribution: Distribution, axis: ValueAxis): string {
  const { counts, total } = distribution;
  const { bottoms, tops } = axis.place(distribution);
  const points: string[] = [];
  let reached = 0;
  counts.forEach((count, i) => {
    const before = reached;
    reached += count / total;
    if (tops[i] > bottoms[i]) points.push(`${x(bottoms[i])} ${y(before)}`, `${x(tops[i])} ${y(reached)}`);
  });
  return total > 0 && points.length > 0 ? `M${points.join('L')}` : '';
}
