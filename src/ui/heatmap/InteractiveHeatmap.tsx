import { useDeferredValue, useId, type CSSProperties, type ReactNode } from 'react';
import { bucketAt } from '../../distribution/cells/distribution';
import type { Column } from '../../distribution/heatmap';
import { columnSpan } from './canvas/raster';
import { CellTip } from './CellTip';
import classes from './Heatmap.module.css';
import { HeatmapPlot, marginsOf, type PlotProps } from './HeatmapPlot';
import { useGestures, type GestureHandlers } from './use-gestures';

type Span = readonly [from: number, to: number];

const WHOLE: Span = [0, 1];

const KEY_HELP = {
  moving: 'Enter selects the column. Shift and arrows mark a range.',
  marking: 'Enter takes the range. Escape gives it up.',
};

/** Places an element over the cells, from shares of their width and height. */
export function boxStyle([left, right]: Span, [bottom, top]: Span = WHOLE): CSSProperties {
  const percent = (share: number) => `${share * 100}%`;
  return {
    left: percent(left),
    width: percent(right - left),
    bottom: percent(bottom),
    height: percent(top - bottom),
  };
}

interface Props extends PlotProps, GestureHandlers {
  selected: Column | undefined;
  /** Laid over the cells. */
  children?: ReactNode;
}

/** A heatmap that answers to the pointer and the keys. They only move elements over it; the canvas is not redrawn. */
export function InteractiveHeatmap({ heatmap, scene, name, size, selected, children, ...gestures }: Props) {
  const { area, handlers, cell, sweep, byKeyboard } = useGestures(heatmap, scene.axis, gestures);
  const keysId = useId();
  // The first drawing gets a task of its own, apart from the one that lays the view out.
  const drawn = useDeferredValue(true, false);
  const margins = marginsOf(heatmap, size);
  const overlayStyle = { ...margins, '--margin-right': `${margins.right}px` };
  const column = cell && heatmap.columns[cell.column];
  const across = column && columnSpan(heatmap, column);
  const up =
    column && cell.bucket >= 0 ? scene.axis.span(bucketAt(column.distribution, cell.bucket)) : undefined;
  return (
    <div className={classes.interactive} role="application" aria-label="Cells" {...handlers}>
      {drawn && <HeatmapPlot heatmap={heatmap} scene={scene} name={name} size={size} keysId={keysId} />}
      <span id={keysId} hidden>
        Arrow keys move between cells. {KEY_HELP.moving} {KEY_HELP.marking}
      </span>
      <div ref={area} className={classes.overlay} style={overlayStyle}>
        {selected && <div className={classes.selected} style={boxStyle(columnSpan(heatmap, selected))} />}
        {across && <div className={classes.hoveredColumn} style={boxStyle(across)} />}
        {across && up && <div className={classes.hoveredCell} style={boxStyle(across, up)} />}
        {sweep && (
          <div
            className={classes.sweep}
            style={
              sweep.along === 'x' ? boxStyle([sweep.from, sweep.to]) : boxStyle(WHOLE, [sweep.from, sweep.to])
            }
          />
        )}
        {children}
        <div aria-live={byKeyboard ? 'polite' : 'off'} aria-atomic>
          {column && across && (
            <CellTip
              {...{ area, column, heatmap, scene, across, up }}
              bucket={cell.bucket}
              keys={byKeyboard ? KEY_HELP[sweep ? 'marking' : 'moving'] : undefined}
            />
          )}
        </div>
      </div>
    </div>
  );
}
