import { useMemo, useState, type KeyboardEvent, type MouseEvent } from 'react';
import type { RangeResult } from '../../model/results';
import { plural } from '../../model/text/strings';
import { formatQuantity, type Unit } from '../../model/text/units';
import { cursorAfterKey, cursorAt, type Cursor, type Scene } from './cursor';
import { CursorTip } from './CursorTip';
import { Layers } from './Layers';
import { spreadExemplars } from './paint';
import { extentOf, plotLines, plotStack, type PlacedExemplar } from './plotted-series';
import classes from './TimeGraph.module.css';
import { useAxes } from './use-axes';
import { axisRange } from './value-axis';

interface Props {
  result: RangeResult;
  /** Which of the result's series to draw, by index. All of them if absent. */
  shown?: readonly number[];
  /** One of those to draw the eye to. */
  raised?: number;
  unit?: Unit;
  stacked?: boolean;
  /** Where the value axis starts, if not just below the data. */
  floor?: number;
  exemplars?: readonly PlacedExemplar[];
  onZoom?: (start: number, end: number) => void;
}

const NO_EXEMPLARS: readonly PlacedExemplar[] = [];

/** Series over time, as large as its parent, which needs a height. */
export function TimeGraph(props: Props) {
  const { result, shown, raised, unit = 'none', stacked, floor, exemplars = NO_EXEMPLARS, onZoom } = props;
  const { grid, series } = result;
  const plotted = useMemo(() => {
    const chosen = (shown ?? [...series.keys()]).map((number) => ({ number, series: series[number] }));
    return stacked ? plotStack(chosen) : plotLines(chosen);
  }, [series, shown, stacked]);
  const extent = useMemo(() => extentOf(plotted.map(({ tops }) => tops)), [plotted]);
  const marks = exemplars.map(({ value }) => value);
  const [low, high] = axisRange(extentOf([extent ?? [], marks, stacked ? [0] : []]) ?? [0, 1], floor);
  const { container, area } = useAxes({ grid, low, high, unit, onZoom });
  const scene = useMemo(
    (): Scene | undefined => area && { frame: area, plotted, exemplars: spreadExemplars(exemplars, area) },
    [area, plotted, exemplars],
  );

  const [held, setHeld] = useState<{ scene: Scene; cursor: Cursor; pinned: boolean }>();
  const { cursor, pinned = false } = (held?.scene === scene && held) || {};
  const place = (cursor: Cursor | undefined, pinned: boolean) =>
    setHeld(scene && cursor && { scene, cursor, pinned });
  const under = ({ currentTarget, clientX, clientY, buttons }: MouseEvent) => {
    if (!scene || !area || buttons !== 0) return undefined;
    const box = currentTarget.getBoundingClientRect();
    const [x, y] = [clientX - box.left - area.left, clientY - box.top - area.top];
    return x >= 0 && y <= area.height ? cursorAt(scene, x, y) : undefined;
  };
  const onClick = (event: MouseEvent) => {
    if (event.target instanceof Element && event.target.closest('[role=tooltip]')) return;
    place(under(event), !pinned);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Escape') place(undefined, false);
    const modified = event.altKey || event.ctrlKey || event.metaKey;
    const next = scene && !modified && cursorAfterKey(scene, cursor, event.key);
    if (!next) return;
    event.preventDefault();
    place(next, true);
  };

  const reach = extent?.map((value) => formatQuantity(value, unit)).join(' to ');
  const name = `${stacked ? 'Stacked graph' : 'Graph'} of ${plural(plotted.length, 'series', 'series')}`;
  return (
    <div
      className={classes.graph}
      role="group"
      aria-label="Plot. Arrow keys read its values."
      tabIndex={0}
      onMouseMove={(event) => pinned || place(under(event), false)}
      onMouseLeave={() => pinned || place(undefined, false)}
      onClick={onClick}
      onKeyDown={onKeyDown}
    >
      <div ref={container} className={classes.axes} aria-hidden />
      {scene && area && (
        <div
          className={classes.area}
          style={{ left: area.left, top: area.top, width: area.width, height: area.height }}
        >
          <Layers
            scene={scene}
            raised={cursor?.kind === 'point' ? cursor.line : plotted.find(({ number }) => number === raised)}
            name={reach ? `${name}, from ${reach}` : name}
          />
          <div aria-live={pinned ? 'polite' : 'off'}>
            {cursor && <CursorTip cursor={cursor} area={area} grid={grid} unit={unit} pinned={pinned} />}
          </div>
        </div>
      )}
    </div>
  );
}
