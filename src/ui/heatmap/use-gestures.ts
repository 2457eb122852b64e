import { useRef, useState, type FocusEvent, type KeyboardEvent, type PointerEvent } from 'react';
import type { Interval } from '../../distribution/cells/distribution';
import type { Column, Heatmap } from '../../distribution/heatmap';
import type { ValueAxis } from '../../distribution/scales/value-axis';
import {
  cellAt,
  firstCell,
  moveCell,
  sweepOver,
  sweptValues,
  xAt,
  type Cell,
  type Point,
  type Sweep,
} from './cursor';

export interface GestureHandlers {
  /** A click or Enter on a column; nothing for a click on a gap, or Escape. */
  onSelect: (column: Column | undefined) => void;
  /** A drag across, in the units of the x axis. */
  onSweep?: (start: number, end: number) => void;
  /** A drag up or down. */
  onSweepValues: (values: Interval) => void;
}

interface State {
  /** What the rest refers to; it lapses when this changes. */
  readonly heatmap: Heatmap;
  readonly cell?: Cell;
  readonly sweep?: Sweep;
  /** Set once the keyboard leads: the cell where Shift was first held. */
  readonly anchor?: Cell;
}

/** A shorter movement, in pixels, is a click. */
const MIN_DRAG = 6;

const clamp = (share: number) => Math.min(Math.max(share, 0), 1);

/** Turns the pointer and the keys into a current cell, selections and sweeps. `area` is for the element over the cells. */
export function useGestures(
  heatmap: Heatmap,
  axis: ValueAxis,
  { onSelect, onSweep, onSweepValues }: GestureHandlers,
) {
  const area = useRef<HTMLDivElement>(null);
  const pressed = useRef<Point>(undefined);
  const [stored, store] = useState<State>();
  const state = stored?.heatmap === heatmap ? stored : undefined;
  const update = (next: Omit<State, 'heatmap'>) => store({ heatmap, ...next });
  const onPlot = ({ target }: { target: EventTarget }) =>
    target instanceof Element && target.closest('[role=img]') !== null;

  const locate = ({ clientX, clientY }: PointerEvent) => {
    const { left, bottom, width, height } = area.current?.getBoundingClientRect() ?? new DOMRect();
    const point = { x: (clientX - left) / width, y: (bottom - clientY) / height };
    return { point, width, height, inside: point.x === clamp(point.x) && point.y === clamp(point.y) };
  };
  const sweepTo = (event: PointerEvent): Sweep | undefined => {
    const from = pressed.current;
    if (!from) return undefined;
    const { point, width, height } = locate(event);
    const [across, up] = [Math.abs(point.x - from.x) * width, Math.abs(point.y - from.y) * height];
    const along = across >= up ? 'x' : 'y';
    if (Math.max(across, up) < MIN_DRAG || (along === 'x' && !onSweep)) return undefined;
    const ends = [from[along], clamp(point[along])];
    return { along, from: Math.min(...ends), to: Math.max(...ends) };
  };
  const finish = ({ along, from, to }: Sweep) => {
    if (along === 'x') onSweep?.(xAt(heatmap, from), xAt(heatmap, to));
    else onSweepValues(sweptValues(axis, from, to));
  };

  const handlers = {
    onPointerDown(event: PointerEvent) {
      const { point, inside } = locate(event);
      if (event.button !== 0 || !inside || !onPlot(event)) return;
      pressed.current = point;
      (event.target as Element).setPointerCapture(event.pointerId);
    },
    onPointerMove(event: PointerEvent) {
      const sweep = sweepTo(event);
      const { point, inside } = locate(event);
      const cell = !sweep && inside && onPlot(event) ? cellAt(heatmap, axis, point) : undefined;
      if (
        sweep ||
        state?.sweep ||
        cell?.column !== state?.cell?.column ||
        cell?.bucket !== state?.cell?.bucket
      )
        update({ cell, sweep });
    },
    onPointerUp(event: PointerEvent) {
      if (!pressed.current) return;
      const sweep = sweepTo(event);
      const cell = sweep ? undefined : cellAt(heatmap, axis, pressed.current);
      pressed.current = undefined;
      update({ cell });
      if (sweep) finish(sweep);
      else onSelect(cell && heatmap.columns[cell.column]);
    },
    onPointerLeave() {
      pressed.current = undefined;
      update({});
    },
    onFocus(event: FocusEvent) {
      if (!onPlot(event) || !event.target.matches(':focus-visible')) return;
      const cell = firstCell(heatmap, axis);
      update({ cell, anchor: cell });
    },
    onBlur: () => update({}),
    onKeyDown(event: KeyboardEvent) {
      const from = state?.cell ?? firstCell(heatmap, axis);
      if (!from || !onPlot(event) || event.altKey || event.ctrlKey || event.metaKey) return;
      const cell = moveCell(heatmap, axis, from, event.key);
      const along = ['ArrowUp', 'ArrowDown'].includes(event.key) ? 'y' : 'x';
      if (cell && event.shiftKey && (along === 'y' || onSweep)) {
        const anchor = state?.anchor ?? from;
        update({ cell, anchor, sweep: sweepOver(heatmap, axis, along, [anchor, cell]) });
      } else if (cell) {
        update({ cell, anchor: cell });
      } else if (['Enter', ' ', 'Escape'].includes(event.key)) {
        update({ cell: from, anchor: from });
        if (!state?.sweep) onSelect(event.key === 'Escape' ? undefined : heatmap.columns[from.column]);
        else if (event.key !== 'Escape') finish(state.sweep);
      } else {
        return;
      }
      event.preventDefault();
    },
  };
  return { area, handlers, cell: state?.cell, sweep: state?.sweep, byKeyboard: state?.anchor !== undefined };
}
