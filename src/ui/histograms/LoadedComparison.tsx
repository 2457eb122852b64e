import { useMemo } from 'react';
import { summedQuery } from '../../distribution/load/recipe';
import { comparisonRequest } from '../../distribution/load/summaries';
import type { HistogramView, Summary } from '../../distribution/load/view';
import { RANGE_KEYS, type Comparison } from '../heatmap/link/heatmap-params';
import { ComparisonPanel } from '../heatmap/panels/ComparisonPanel';
import { Disclosure } from '../heatmap/panels/Disclosure';
import type { Viewer } from '../heatmap/use-viewer';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import { ErrorState, LoadingState } from '../shared/States';
import { QueryLine } from './queries/QueryLine';

interface Props {
  view: HistogramView;
  viewer: Viewer;
  marked: Comparison;
}

/** Asks the source for each range's total, so either may lie outside the zoom. */
export function LoadedComparison({ view, viewer, marked }: Props) {
  const { method, gauge } = view;
  const request = comparisonRequest(view, viewer.focus.heatmap, [marked.a, marked.b]);
  const { value: totals, failure, stale } = useAnswer(request, { keepPrevious: true });
  const pair = useMemo(() => totals?.map(({ distribution }) => distribution), [totals]);
  // Whole scrapes, or at least a rate window, may cover more than was marked.
  const covered = (summary: Summary | undefined) =>
    summary?.recipe.over?.func === 'increase'
      ? { start: summary.time - summary.recipe.over.window + Number(method === 'scrapes'), end: summary.time }
      : undefined;
  return (
    <ComparisonPanel
      viewer={viewer}
      title={gauge ? 'Comparison, at the end of each range' : 'Comparison'}
      ranges={{ a: covered(totals?.[0]) ?? marked.a, b: covered(totals?.[1]) ?? marked.b }}
      pair={pair}
      stale={stale}
      measure={gauge ? view.totalMeasure : 'increase'}
    >
      {failure ? (
        <ErrorState title="The ranges could not be compared" error={failure} onRetry={retryFailed} />
      ) : !totals ? (
        <LoadingState />
      ) : (
        <Disclosure title="PromQL for these">
          {totals.map((summary, i) => (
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
