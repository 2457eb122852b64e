import type { CSSProperties } from 'react';
import type { Heatmap } from '../../../distribution/heatmap';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { rangeColors } from '../canvas/palette';
import { columnSpan } from '../canvas/raster';
import { boxStyle } from '../InteractiveHeatmap';
import { RANGE_KEYS, type Comparison } from '../link/heatmap-params';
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
