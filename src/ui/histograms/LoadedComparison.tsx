import { useMemo } from 'react';
import { summedQuery } from '../../distribution/load/recipe';
import { loadSummary } from '../../distribution/load/summaries';
import type { HistogramView, Summary } from '../../distribution/load/view';
import { RANGE_KEYS, type Comparison } from '../heatmap/link/heatmap-params';
import { ComparisonPanel } from '../heatmap/panels/ComparisonPanel';
import { Disclosure } from '../heatmap/panels/Disclosure';
import type { Viewer } from '../heatmap/use-viewer';
import { ErrorState, LoadingState } from '../shared/States';
import { QueryLine } from './queries/QueryLine';
import { useLoad } from './use-histograms';

interface Props {
  view: HistogramView;
  viewer: Viewer;
  marked: Comparison;
}

/** Asks the source for each range's total, so either may lie outside the zoom. */
export function LoadedComparison({ view, viewer, marked }: Props) {
  const { method, recipe, gauge, whole } = view;
  const { heatmap } = viewer.focus;
  const { data, error, refetch, isPlaceholderData } = useLoad(
    // The view may stand in for one that is loading, so its own contents are part of the key.
    ['comparison', method, recipe, gauge, whole.time, whole.distribution?.total, heatmap?.labels, marked],
    (context) => Promise.all(RANGE_KEYS.map((key) => loadSummary(context, view, heatmap, marked[key]))),
    { keepPrevious: true },
  );
  const pair = useMemo(() => data?.map(({ distribution }) => distribution), [data]);
  // Whole scrapes, or at least a rate window, may cover more than was marked.
  const covered = (summary: Summary | undefined) =>
    summary?.recipe.over?.func === 'increase'
      ? { start: summary.time - summary.recipe.over.window + Number(method === 'scrapes'), end: summary.time }
      : undefined;
  return (
    <ComparisonPanel
      viewer={viewer}
      title={gauge ? 'Comparison, at the end of each range' : 'Comparison'}
      ranges={{ a: covered(data?.[0]) ?? marked.a, b: covered(data?.[1]) ?? marked.b }}
      pair={error ? undefined : pair}
      stale={isPlaceholderData}
      measure={gauge ? view.totalMeasure : 'increase'}
    >
      {error ? (
        <ErrorState title="The ranges could not be compared" error={error} onRetry={() => void refetch()} />
      ) : !data ? (
        <LoadingState />
      ) : (
        <Disclosure title="PromQL for these">
          {data.map((summary, i) => (
            <QueryLine
              key={i}
              title={RANGE_KEYS[i].toUpperCase()}
              query={summedQuery(summary.recipe)}
              tab="table"
              time={{ end: summary.time }}
            />
          ))}
        </Disclosure>
      )}
    </ComparisonPanel>
  );
}
