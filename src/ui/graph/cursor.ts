import { countUpTo } from '../../model/collections';
import type { Frame } from './paint';
import { seriesNear, type PlacedExemplar, type PlottedSeries } from './plotted-series';

/** What the pointer or the keyboard is on. */
export type Cursor =
  | { readonly kind: 'point'; readonly line: PlottedSeries; readonly step: number }
  | { readonly kind: 'exemplar'; readonly exemplar: PlacedExemplar };

export interface Scene {
  readonly frame: Frame;
  readonly plotted: readonly PlottedSeries[];
  readonly exemplars: readonly PlacedExemplar[];
}

const EXEMPLAR_REACH = 7;
/** A lone point is hard to hit exactly, so the pointer looks this far to each side. */
const POINT_REACH = 12;

export function cursorAt({ frame, plotted, exemplars }: Scene, x: number, y: number): Cursor | undefined {
  const exemplar = exemplars.find(
    ({ time, value }) => Math.hypot(frame.x(time) - x, frame.y(value) - y) <= EXEMPLAR_REACH,
  );
  if (exemplar) return { kind: 'exemplar', exemplar };
  const { xs } = frame;
  const distance = (step: number) => Math.abs((xs[step] ?? Infinity) - x);
  let after = countUpTo(xs, x);
  let before = after - 1;
  do {
    const step = distance(before) <= distance(after) ? before-- : after++;
    const line = seriesNear(plotted, step, frame.valueAt(y));
    if (line) return { kind: 'point', line, step };
  } while (Math.min(distance(before), distance(after)) <= POINT_REACH);
  return undefined;
}

function lastPoint(plotted: readonly PlottedSeries[]): Cursor | undefined {
  for (const line of plotted) {
    const step = line.tops.findLastIndex(Number.isFinite);
    if (step >= 0) return { kind: 'point', line, step };
  }
  return undefined;
}

/** Where a key takes the cursor: sideways along a series, up and down among them, `e` and `E` through exemplars. */
export function cursorAfterKey(scene: Scene, cursor: Cursor | undefined, key: string): Cursor | undefined {
  const { plotted, exemplars } = scene;
  if (key === 'e' || key === 'E') {
    const current = cursor?.kind === 'exemplar' ? exemplars.indexOf(cursor.exemplar) : undefined;
    const next = current === undefined ? 0 : current + (key === 'e' ? 1 : -1);
    const exemplar = exemplars.at(next % exemplars.length);
    return exemplar && { kind: 'exemplar', exemplar };
  }
  if (!/^(Arrow|Home|End)/.test(key)) return undefined;
  if (cursor?.kind !== 'point') return lastPoint(plotted);
  const { line, step } = cursor;
  if (key === 'ArrowUp' || key === 'ArrowDown') {
    const byHeight = plotted
      .filter(({ tops }) => Number.isFinite(tops[step]))
      .sort((a, b) => a.tops[step] - b.tops[step]);
    return { ...cursor, line: byHeight[byHeight.indexOf(line) + (key === 'ArrowUp' ? 1 : -1)] ?? line };
  }
  const steps = [...line.tops.keys()].filter((other) => Number.isFinite(line.tops[other]));
  const sideways = steps.indexOf(step) + (key === 'ArrowLeft' ? -1 : 1);
  const place = key === 'Home' ? 0 : key === 'End' ? steps.length - 1 : sideways;
  return { ...cursor, step: steps[place] ?? step };
}
