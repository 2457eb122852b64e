import { useMemo } from 'react';
import { exemplarsOn, type PlacedExemplar } from '../../distribution/analysis/exemplars';
import type { Heatmap } from '../../distribution/heatmap';
import type { HistogramView } from '../../distribution/load/view';
import { HOUR } from '../../model/duration';
import { formatSelector } from '../../model/matchers';
import { toFailure } from '../../sources/source-error';
import { useActiveSource } from '../shared/source/active-source';
import { useSourceQuery } from '../shared/source/use-source-query';

export interface Exemplars {
  readonly byHeatmap: ReadonlyMap<Heatmap, readonly PlacedExemplar[]>;
  /** Why there are none, unless it is only that the source keeps none. */
  readonly problem: string | undefined;
}

export function useExemplars(view: HistogramView, heatmaps: readonly Heatmap[], enabled: boolean): Exemplars {
  const { info } = useActiveSource();
  const selector = formatSelector(view.recipe.matchers);
  const { time } = view.whole;
  // A scrape's exemplars are of any age, and may carry a clock other than the scrape's.
  const anyTime = info.remote
    ? { start: time - HOUR, end: time }
    : { start: 0, end: Number.MAX_SAFE_INTEGER };
  const range = view.method === 'series' ? anyTime : { start: heatmaps[0].start, end: heatmaps[0].end };
  const { data, error } = useSourceQuery(
    ['histograms', 'exemplars', selector, range],
    (source, signal) => source.exemplars(selector, range, signal),
    { enabled },
  );
  const shown = enabled ? data : undefined;
  const byHeatmap = useMemo(
    () => new Map(heatmaps.map((heatmap) => [heatmap, exemplarsOn(heatmap, shown ?? [], view.split)])),
    [heatmaps, shown, view.split],
  );
  const failure = enabled && error ? toFailure(error) : undefined;
  return { byHeatmap, problem: failure?.kind === 'unsupported' ? undefined : failure?.message };
}
