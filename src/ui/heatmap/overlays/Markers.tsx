import { useEffect, useMemo, useRef, type CSSProperties, type KeyboardEvent, type PointerEvent } from 'react';
import { thresholdAt, thresholdStops } from '../../../distribution/analysis/slo';
import type { Heatmap } from '../../../distribution/heatmap';
import { formatQuantity } from '../../../model/text/units';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { rangeColors } from '../canvas/palette';
import { columnSpan } from '../canvas/raster';
import { RANGE_KEYS, type Comparison } from '../heatmap-params';
import { boxStyle } from '../InteractiveHeatmap';
import type { Scene } from '../scene';
import { useThreshold, type Slo } from '../use-viewer';
import classes from './Overlays.module.css';

export function RangeTag({ range }: { range: keyof Comparison }) {
  const colors = rangeColors(useChartTheme());
  return (
    <span className={classes.tag} data-range={range} style={{ background: colors[range] }}>
      {range.toUpperCase()}
    </span>
  );
}

export function ComparedRanges({ heatmap, comparison }: { heatmap: Heatmap; comparison: Comparison }) {
  const colors = rangeColors(useChartTheme());
  return RANGE_KEYS.map((range) => {
    const span = columnSpan(heatmap, comparison[range]);
    const style: CSSProperties = { ...boxStyle(span), color: colors[range] };
    return (
      span[1] > span[0] && (
        <div key={range} className={classes.range} style={style}>
          <RangeTag range={range} />
        </div>
      )
    );
  });
}

interface Props {
  scene: Scene;
  slo: Slo;
}

const SNAP_PIXELS = 4;

function stopFor(key: string, stops: readonly number[], from: number): number | undefined {
  if (key === 'ArrowUp' || key === 'ArrowRight') return stops.find((stop) => stop > from) ?? from;
  if (key === 'ArrowDown' || key === 'ArrowLeft') return stops.findLast((stop) => stop < from) ?? from;
  return key === 'Home' ? stops.at(0) : key === 'End' ? stops.at(-1) : undefined;
}

/** A line across a heatmap with a handle to drag. The arrow keys move it from bound to bound. */
export function ThresholdLine({ scene: { axis, unit }, slo }: Props) {
  const { dragged, setThreshold } = slo;
  const threshold = useThreshold(slo);
  const stops = useMemo(() => thresholdStops(axis), [axis]);
  const rail = useRef<HTMLDivElement>(null);
  useEffect(() => () => dragged.setState(undefined), [dragged]);
  if (threshold === undefined) return null;
  const drag = ({ clientY, currentTarget, pointerId }: PointerEvent) => {
    if (!rail.current || !currentTarget.hasPointerCapture(pointerId)) return;
    const { bottom, height } = rail.current.getBoundingClientRect();
    dragged.setState(thresholdAt(axis, (bottom - clientY) / height, SNAP_PIXELS / height));
  };
  const step = (event: KeyboardEvent) => {
    const stop = stopFor(event.key, stops, threshold);
    if (stop === undefined) return;
    event.preventDefault();
    setThreshold(stop);
  };
  const text = formatQuantity(threshold, unit);
  return (
    <div ref={rail} className={classes.rail}>
      <div
        className={classes.threshold}
        data-off-axis={!axis.contains(threshold) || undefined}
        style={{ translate: `0 ${-axis.position(threshold) * 100}%` }}
      >
        <div
          className={classes.handle}
          role="slider"
          tabIndex={0}
          aria-label="Threshold"
          aria-orientation="vertical"
          aria-valuemin={Math.min(stops.at(0) ?? threshold, threshold)}
          aria-valuemax={Math.max(stops.at(-1) ?? threshold, threshold)}
          aria-valuenow={threshold}
          aria-valuetext={text}
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={drag}
          onLostPointerCapture={() => setThreshold(threshold)}
          onKeyDown={step}
        >
          {text}
        </div>
      </div>
    </div>
  );
}

/** The threshold on a bar chart. */
export function ThresholdMark({ scene: { axis }, slo }: Props) {
  const threshold = useThreshold(slo);
  return (
    threshold !== undefined &&
    axis.contains(threshold) && (
      <div className={classes.mark} style={{ left: `${axis.position(threshold) * 100}%` }} />
    )
  );
}
