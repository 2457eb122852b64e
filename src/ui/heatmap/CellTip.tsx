import { useLayoutEffect, useRef, type RefObject } from 'react';
import { estimateQuantile } from '../../distribution/analysis/estimates';
import { bucketAt } from '../../distribution/cells/distribution';
import { secondsOf, type Column, type Measure } from '../../distribution/heatmap';
import { formatBucket, formatShare, quantileName } from '../../distribution/wording';
import { METRIC_NAME, withLabel } from '../../model/labels';
import { SeriesName } from '../shared/SeriesName';
import { useTimeZone } from '../shared/settings';
import { formatObservations, formatEstimate, formatPeriod } from './describe';
import classes from './Heatmap.module.css';
import { QuantileSwatch } from './Legend';
import type { Scene } from './scene';

interface Props {
  area: RefObject<HTMLElement | null>;
  /** Where the cell lies in the area. */
  across: readonly [number, number];
  up: readonly [number, number] | undefined;
  column: Column;
  bucket: number;
  measure: Measure;
  scene: Scene;
}

const GAP = 12;

/** Beside the cell, on the side with more room, and always inside the window. */
function useBesideCell({ area, across, up = [0.5, 0.5] }: Props): RefObject<HTMLDivElement | null> {
  const tip = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!tip.current || !area.current) return;
    const { left, bottom, width, height } = area.current.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = tip.current;
    const [from, to] = across.map((share) => left + share * width);
    const inside = (start: number, size: number, room: number) =>
      Math.round(Math.max(Math.min(start, room - size - 4), 4));
    const x = to + GAP + offsetWidth < innerWidth || from < offsetWidth ? to + GAP : from - GAP - offsetWidth;
    const y = bottom - ((up[0] + up[1]) / 2) * height - offsetHeight / 2;
    tip.current.style.translate = `${inside(x, offsetWidth, innerWidth)}px ${inside(y, offsetHeight, innerHeight)}px`;
  });
  return tip;
}

export function ColumnName({ column }: { column: Column }) {
  const zone = useTimeZone();
  if (!column.labels) return formatPeriod(column, zone);
  const own = withLabel(column.labels, METRIC_NAME, '');
  return <SeriesName labels={own.length > 0 ? own : column.labels} />;
}

export function CellTip(props: Props) {
  const { column, bucket, measure, scene } = props;
  const { distribution } = column;
  const count = distribution.counts[bucket] ?? 0;
  return (
    <div ref={useBesideCell(props)} className={classes.tip} role="tooltip">
      <div className="dim">
        <ColumnName column={column} />
      </div>
      <div className={classes.tipCell}>
        <b>
          {bucket < 0
            ? 'No bucket here'
            : formatBucket(bucketAt(distribution, bucket), distribution.kind, scene.unit)}
        </b>{' '}
        <b>{formatObservations(count, measure)}</b>
      </div>
      <div className="dim">
        {distribution.total > 0
          ? `${formatShare(count / distribution.total)} of ${formatObservations(distribution.total, measure)} in the column`
          : 'No observations in the column'}
        {measure === 'increase' && count > 0 && ` · ${formatObservations(count / secondsOf(column), 'rate')}`}
      </div>
      <div className={classes.tipQuantiles}>
        {scene.quantiles
          .map((quantile, i) => {
            const estimate = estimateQuantile(distribution, quantile);
            return (
              estimate && (
                <div key={quantile}>
                  <QuantileSwatch quantiles={scene.quantiles} index={i} /> <b>{quantileName(quantile)}</b>{' '}
                  {formatEstimate(estimate, scene.unit)}
                </div>
              )
            );
          })
          .reverse()}
      </div>
    </div>
  );
}
