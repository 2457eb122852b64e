import { useState } from 'react';
import type { Distribution } from '../../distribution/cells/distribution';
import type { Heatmap } from '../../distribution/heatmap';
import type { Unit } from '../../model/text/units';
import type { TimeRange } from '../../model/time/time';
import { focusParams, readFocus, type Focus } from './link/focus-params';
import {
  displayParams,
  periodText,
  readComparison,
  useDisplay,
  type Comparison,
  type HeatmapLink,
} from './link/heatmap-params';
import { useScene, type Display, type Scene } from './scene';
import { useSlo, type Slo } from './slo';

interface Subject {
  /** At least one. */
  readonly heatmaps: readonly Heatmap[];
  /** The label that they are split by. */
  readonly split: string | undefined;
  readonly whole: Distribution | undefined;
  readonly unit: Unit;
}

interface Comparing {
  readonly ranges: Comparison | undefined;
  /** The range that the next drag sets. */
  readonly next: keyof Comparison;
  readonly setNext: (next: keyof Comparison) => void;
  readonly mark: (range: TimeRange) => void;
  /** Starts with the two halves of the time on show, or stops. */
  readonly toggle: () => void;
}

/** How the user is looking at some heatmaps, and the ways to change that. The board and the panels share it. */
export interface Viewer {
  readonly scene: Scene;
  readonly split: string | undefined;
  readonly display: Display;
  readonly setDisplay: (changes: Display) => void;
  readonly focus: Focus;
  readonly setFocus: (focus: Focus) => void;
  readonly slo: Slo;
  readonly comparing: Comparing;
}

function useComparing({ params, update }: HeatmapLink, { across, start, end }: Heatmap): Comparing {
  const [next, setNext] = useState<keyof Comparison>('a');
  const ranges = across === 'time' ? readComparison(params) : undefined;
  const middle = (start + end) / 2;
  return {
    ranges,
    next,
    setNext,
    mark(range) {
      setNext(next === 'a' ? 'b' : 'a');
      update({ [next]: periodText(range), at: undefined });
    },
    toggle() {
      setNext('a');
      if (ranges) update({ a: undefined, b: undefined });
      else
        update({
          a: periodText({ start, end: middle }),
          b: periodText({ start: middle, end }),
          at: undefined,
        });
    },
  };
}

export function useViewer(link: HeatmapLink, { heatmaps, split, whole, unit }: Subject): Viewer {
  const { params, update } = link;
  const display = useDisplay(params);
  const scene = useScene(heatmaps, display, unit);
  return {
    scene,
    split,
    display,
    // Back undoes a zoom, and passes over a change of colours.
    setDisplay: (changes) =>
      update(displayParams(changes), { replace: !('values' in changes || 'columns' in changes) }),
    focus: readFocus(params, scene.heatmaps, split),
    setFocus: (focus) => update(focusParams(focus, split), { replace: true }),
    slo: useSlo(link, whole),
    comparing: useComparing(link, heatmaps[0]),
  };
}
