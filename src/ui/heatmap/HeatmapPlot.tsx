import { memo, useMemo } from 'react';
import type { Heatmap } from '../../distribution/heatmap';
import { useChartTheme } from '../shared/chart/chart-theme';
import { usePlot } from '../shared/chart/use-plot';
import { useTimeZone } from '../shared/settings';
import { plotSetup, type PlotSize } from './canvas/plot-setup';
import { titleOf } from './describe';
import classes from './Heatmap.module.css';
import type { Scene } from './scene';

export interface PlotProps {
  heatmap: Heatmap;
  scene: Scene;
  /** What it is a heatmap of. */
  name: string;
  size: PlotSize;
}

/** The plot alone, filling its parent. With `keysId`, the element that lists its keys, it can take the focus. */
export const HeatmapPlot = memo(function HeatmapPlot({
  heatmap,
  scene,
  name,
  size,
  keysId,
}: PlotProps & { keysId?: string }) {
  const theme = useChartTheme();
  const zone = useTimeZone();
  // A preview has no legend to say what their marks are.
  const withResets = keysId !== undefined;
  const { container } = usePlot(
    useMemo(
      () => plotSetup(heatmap, scene, { size, theme, zone, withResets }),
      [heatmap, scene, size, theme, zone, withResets],
    ),
  );
  return (
    <div
      ref={container}
      className={classes.plot}
      role="img"
      aria-label={`Heatmap of ${titleOf(name, heatmap)}, ${heatmap.across === 'time' ? 'over time' : 'a column a series'}`}
      aria-describedby={keysId}
      tabIndex={keysId ? 0 : undefined}
    />
  );
});
