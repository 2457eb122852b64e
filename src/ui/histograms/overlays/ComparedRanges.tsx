import type { CSSProperties } from 'react';
import type { Heatmap } from '../../../distribution/heatmap';
import { columnSpan } from '../../heatmap/canvas/raster';
import { boxStyle } from '../../heatmap/InteractiveHeatmap';
import type { Comparison } from '../view-params';
import classes from './Overlays.module.css';

/** Blue and orange stay apart with any colour vision. */
export const RANGE_COLORS = { a: 'var(--accent)', b: '#f08a24' };

export const RANGE_KEYS = ['a', 'b'] as const;

export function RangeTag({ range }: { range: keyof Comparison }) {
  return (
    <span className={classes.tag} data-range={range} style={{ background: RANGE_COLORS[range] }}>
      {range.toUpperCase()}
    </span>
  );
}

export function ComparedRanges({ heatmap, comparison }: { heatmap: Heatmap; comparison: Comparison }) {
  return RANGE_KEYS.map((range) => {
    const span = columnSpan(heatmap, comparison[range]);
    const style: CSSProperties = { ...boxStyle(span), color: RANGE_COLORS[range] };
    return (
      span[1] > span[0] && (
        <div key={range} className={classes.range} style={style}>
          <RangeTag range={range} />
        </div>
      )
    );
  });
}
