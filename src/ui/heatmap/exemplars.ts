import { useMemo } from 'react';
import { exemplarsOn, type PlacedExemplar } from '../../distribution/analysis/exemplars';
import type { Heatmap } from '../../distribution/heatmap';
import type { SeriesExemplars } from '../../model/metadata';
import type { SourceFailure } from '../../sources/source-error';
import type { Viewer } from './use-viewer';

/** What the source said when it was asked for exemplars. */
export interface ExemplarsAnswer {
  readonly value?: readonly SeriesExemplars[];
  readonly failure?: SourceFailure;
}

export interface Exemplars {
  readonly byHeatmap: ReadonlyMap<Heatmap, readonly PlacedExemplar[]>;
  /** Why there are none, unless it is only that the source keeps none. */
  readonly error: string | undefined;
}

export function usePlacedExemplars(
  { scene: { heatmaps }, split }: Viewer,
  { value, failure }: ExemplarsAnswer = {},
): Exemplars {
  const byHeatmap = useMemo(
    () => new Map(heatmaps.map((heatmap) => [heatmap, exemplarsOn(heatmap, value ?? [], split)])),
    [heatmaps, value, split],
  );
  return { byHeatmap, error: failure?.kind === 'unsupported' ? undefined : failure?.message };
}
