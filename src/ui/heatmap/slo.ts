import { useState } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import { suggestThreshold, type Suggestion } from '../../distribution/analysis/slo';
import type { Distribution } from '../../distribution/cells/distribution';
import { formatFloat } from '../../model/text/numbers';
import { readSlo, type HeatmapLink } from './link/heatmap-params';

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

export function useSlo({ params, update }: HeatmapLink, whole: Distribution | undefined): Slo {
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
