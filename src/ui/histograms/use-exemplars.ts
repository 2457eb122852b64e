import type { HistogramView } from '../../distribution/load/view';
import { formatSelector } from '../../model/labels/matchers';
import { HOUR } from '../../model/time/duration';
import type { TimeRange } from '../../model/time/time';
import { toFailure } from '../../sources/source-error';
import type { ExemplarsAnswer } from '../heatmap/exemplars';
import { useActiveSource } from '../shared/source/active-source';
import { useSourceQuery } from '../shared/source/use-source-query';

function exemplarRange({ method, heatmaps, whole }: HistogramView, remote: boolean): TimeRange {
  const { time, recipe } = whole;
  if (method !== 'series') return { start: heatmaps[0].start, end: heatmaps[0].end };
  if (recipe.over?.func === 'increase') return { start: time - recipe.over.window, end: time };
  // A scrape's exemplars are of any age, and may carry a clock other than the scrape's.
  return remote ? { start: time - HOUR, end: time } : { start: 0, end: Number.MAX_SAFE_INTEGER };
}

export function useExemplars(view: HistogramView, enabled: boolean): ExemplarsAnswer | undefined {
  const selector = formatSelector(view.recipe.matchers);
  const range = exemplarRange(view, useActiveSource().info.remote);
  const { data, error } = useSourceQuery(
    ['histograms', 'exemplars', selector, range],
    (source, signal) => source.exemplars(selector, range, signal),
    { enabled },
  );
  return enabled ? { value: data, failure: error ? toFailure(error) : undefined } : undefined;
}
