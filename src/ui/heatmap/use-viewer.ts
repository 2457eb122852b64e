import { useState } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import { suggestThreshold, type Suggestion } from '../../distribution/analysis/slo';
import type { Distribution } from '../../distribution/cells/distribution';
import type { Heatmap } from '../../distribution/heatmap';
import { formatFloat } from '../../model/text/numbers';
import type { Unit } from '../../model/text/units';
import type { TimeRange } from '../../model/time/time';
import {
  displayParams,
  focusParams,
  periodText,
  readComparison,
  readFocus,
  readSlo,
  useDisplay,
  type Comparison,
  type Focus,
  type HeatmapLink,
} from './heatmap-params';
import { useScene, type Display, type Scene } from './scene';

/** A threshold, and the share of observations that should be at or under it. */
export interface Slo {
  /** Absent only when none is chosen and the data suggests none. */
  readonly threshold: number | undefined;
  readonly objective: number;
  /** Where the threshold comes from, until the user chooses one. */
  readonly suggestion: Suggestion | undefined;
  /** The threshold during a drag. It reaches the link on release, so that a drag renders only what shows it. */
  readonly dragged: StoreApi<number | undefined>;
  /** Nothing goes back to the suggestion. */
  readonly setThreshold: (value: number | undefined) => void;
  readonly setObjective: (objective: number) => void;
}

function useSlo({ params, update }: HeatmapLink, whole: Distribution | undefined): Slo {
  const [dragged] = useState(() => createStore<number | undefined>(() => undefined));
  const { threshold: chosen, objective } = readSlo(params);
  const suggestion = chosen === undefined ? whole && suggestThreshold(whole, objective) : undefined;
  const threshold = chosen ?? suggestion?.value;
  const text = (value: number | undefined) => (value === undefined ? undefined : formatFloat(value));
  return {
    threshold,
    objective,
    suggestion,
    dragged,
    setThreshold(value) {
      update({ threshold: text(value) }, { replace: true });
      dragged.setState(undefined);
    },
    // A suggested threshold would move to meet the new objective, so it is pinned.
    setObjective: (next) => update({ threshold: text(threshold), objective: text(next) }, { replace: true }),
  };
}

/** The threshold as it is now, a drag included. */
export function useThreshold({ dragged, threshold }: Slo): number | undefined {
  return useStore(dragged) ?? threshold;
}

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
