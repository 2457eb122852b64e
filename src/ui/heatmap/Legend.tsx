import type { ReactNode } from 'react';
import { hasResets } from '../../distribution/heatmap';
import { quantileName } from '../../distribution/text';
import { useChartTheme } from '../shared/chart/chart-theme';
import { lineColor, paletteFor } from './canvas/palette';
import { RESET_TEXT } from './describe';
import classes from './Heatmap.module.css';
import { legendOf, type Scene } from './scene';

/** A line inside its band. */
export function QuantileSwatch({ quantiles, index }: { quantiles: readonly number[]; index: number }) {
  const color = lineColor(paletteFor(useChartTheme()), quantiles, index);
  return <span className={classes.swatch} style={{ color }} aria-hidden />;
}

export function Legend({ scene, children }: { scene: Scene; children?: ReactNode }) {
  const { stops } = paletteFor(useChartTheme());
  const { min, max, caption } = legendOf(scene);
  return (
    <div className={classes.legend} role="group" aria-label="Legend">
      {scene.shading.max > 0 ? (
        <span>
          {min}
          <span
            className={classes.ramp}
            style={{ background: `linear-gradient(to right, ${stops.join()})` }}
          />
          {max}
          <span>{caption}</span>
        </span>
      ) : (
        <span>Every bucket is empty</span>
      )}
      {scene.quantiles.length > 0 && (
        <span title="The line is the estimate. The true value lies somewhere in the band.">
          {scene.quantiles.map((quantile, i) => (
            <span key={quantile}>
              <QuantileSwatch quantiles={scene.quantiles} index={i} /> {quantileName(quantile)}
            </span>
          ))}
        </span>
      )}
      {scene.heatmaps.some(hasResets) && (
        <span title={RESET_TEXT}>
          <span className={classes.resetKey} aria-hidden /> counter reset
        </span>
      )}
      {children}
    </div>
  );
}
