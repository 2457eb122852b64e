import { useMemo, useState, type PointerEvent, type ReactNode } from 'react';
import { bucketAt, sumOf, type Distribution } from '../../../distribution/cells/distribution';
import { ticksFor } from '../../../distribution/scales/ticks';
import type { ValueAxis } from '../../../distribution/scales/value-axis';
import { formatBucket, formatShare } from '../../../distribution/text';
import { bucketIndexAt } from '../cursor';
import type { Scene } from '../scene';
import classes from './Details.module.css';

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
function cumulativePath(distribution: Distribution, axis: ValueAxis): string {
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

export interface Layer {
  readonly distribution: Distribution;
  readonly color: string;
  /** Tells it from the other, where there are two. */
  readonly name?: string;
}

interface Props {
  layers: readonly Layer[];
  scene: Scene;
  /** Laid over the bars. */
  children?: ReactNode;
}

function readout({ distribution, name }: Layer, { axis, unit }: Scene, position: number): string {
  const { counts, total, kind } = distribution;
  const i = bucketIndexAt(axis, distribution, position);
  const prefix = name ? `${name}: ` : '';
  if (i < 0 || total === 0) return `${prefix}nothing here`;
  const shares = `${formatShare(counts[i] / total)}, and ${formatShare(sumOf(counts, i + 1) / total)} up to here`;
  return `${prefix}${formatBucket(bucketAt(distribution, i), kind, unit)} holds ${shares}`;
}

/** Each bucket's share as a bar and the cumulative share as a curve, along the heatmap's axis. */
export function DistributionChart({ layers, scene, children }: Props) {
  const [pointed, setPointed] = useState<number>();
  const { axis, shading, unit } = scene;
  // Side by side where buckets are few and wide; else one shows through the other.
  const lanes = axis.domain.fixedBounds ? layers.length : 1;
  const { shapes, tallest } = useMemo(() => {
    const weights = layers.map(({ distribution }) => shading.weights(distribution, distribution.total));
    const tallest = Math.max(...weights.map((each) => each.reduce((a, b) => Math.max(a, b), 0)));
    const shapes = layers.map(({ distribution, color }, i) => ({
      color,
      bars: barsPath(
        distribution,
        weights[i].map((weight) => weight && weight / tallest),
        axis,
        { lane: i % lanes, lanes },
      ),
      curve: cumulativePath(distribution, axis),
    }));
    return { shapes, tallest };
  }, [layers, lanes, axis, shading]);
  const ticks = useMemo(() => ticksFor(axis, unit, 6), [axis, unit]);
  const point = ({ clientX, currentTarget }: PointerEvent) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointed((clientX - left) / width);
  };
  const alone = layers.length === 1;
  return (
    <div className={classes.chart}>
      <div className={classes.readout}>
        {pointed === undefined ? (
          <div className={classes.scales}>
            <span>
              {shading.options.by === 'count'
                ? `Bars: share, up to ${formatShare(tallest)}`
                : 'Bars: share ÷ width'}
            </span>
            <span>Curve: cumulative, to 100%</span>
          </div>
        ) : (
          layers.map((layer, i) => <div key={i}>{readout(layer, scene, pointed)}</div>)
        )}
      </div>
      <div className={classes.bars} onPointerMove={point} onPointerLeave={() => setPointed(undefined)}>
        <svg
          viewBox={VIEW_BOX}
          preserveAspectRatio="none"
          role="img"
          aria-label="Bar chart and cumulative curve"
        >
          <path d="M0 0H1000M0 50H1000" className={classes.grid} />
          {shapes.map(({ bars, color }, i) => (
            <path key={i} d={bars} fill={color} fillOpacity={alone ? 1 : lanes > 1 ? 0.65 : 0.45} />
          ))}
          {shapes.map(({ curve, color }, i) => (
            <path key={i} d={curve} className={classes.curve} stroke={alone ? 'var(--text)' : color} />
          ))}
        </svg>
        {pointed !== undefined && <div className={classes.pointer} style={{ left: `${pointed * 100}%` }} />}
        {children}
      </div>
      <div className={classes.ticks} aria-hidden>
        {ticks.map(({ position, label }) => (
          <span key={label} style={{ left: `${position * 100}%` }}>
            {label}
          </span>
        ))}
      </div>
    </div>
  );
}
