import { useLayoutEffect, useRef, type RefObject } from 'react';
import { estimateQuantile } from '../../distribution/analysis/estimates';
import { bucketAt, isUndercounted } from '../../distribution/cells/distribution';
import { secondsOf, type Column, type Heatmap } from '../../distribution/heatmap';
import { formatBucket, formatObservations, formatShare, quantileName } from '../../distribution/text';
import { formatDuration } from '../../model/time/duration';
import { formatEstimate, formatTotal, RESET_TEXT } from './describe';
import { ColumnName } from './Headings';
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
  heatmap: Heatmap;
  scene: Scene;
  /** What the keys do, while they lead. */
  keys: string | undefined;
}

const GAP = 12;

/** Beside the cell, over the heatmap rather than the panel next to it, and always inside the window. */
function useBesideCell({ area, across, up = [0.5, 0.5] }: Props): RefObject<HTMLDivElement | null> {
  const tip = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!tip.current || !area.current) return;
    const { left, right, bottom, width, height } = area.current.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = tip.current;
    const [from, to] = across.map((share) => left + share * width);
    const inside = (start: number, size: number, room: number) =>
      Math.round(Math.max(Math.min(start, room - size - 4), 4));
    const x =
      to + GAP + offsetWidth < right || from < GAP + offsetWidth ? to + GAP : from - GAP - offsetWidth;
    const y = bottom - ((up[0] + up[1]) / 2) * height - offsetHeight / 2;
    tip.current.style.translate = `${inside(x, offsetWidth, innerWidth)}px ${inside(y, offsetHeight, innerHeight)}px`;
  });
  return tip;
}

export function CellTip(props: Props) {
  const { column, bucket, heatmap, scene, keys } = props;
  const { measure, rateWindow } = heatmap;
  const { distribution } = column;
  const count = distribution.counts[bucket] ?? 0;
  return (
    <div ref={useBesideCell(props)} className={classes.tip} role="tooltip">
      <div className="dim">
        <ColumnName column={column} />
        {rateWindow &&
          rateWindow !== column.end - column.start &&
          `, rate over ${formatDuration(rateWindow)}`}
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
          ? `${isUndercounted(distribution) ? 'at most ' : ''}${formatShare(count / distribution.total)} of ${formatTotal(distribution, measure)} in the column`
          : 'No observations in the column'}
        {measure === 'increase' && count > 0 && ` · ${formatObservations(count / secondsOf(column), 'rate')}`}
      </div>
      {column.reset && <div>{RESET_TEXT}</div>}
      <div className={classes.tipPart}>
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
      <div className={`dim ${classes.tipPart}`} aria-hidden>
        {keys}
      </div>
    </div>
  );
}
