import { useMemo } from 'react';
import { printSum } from '../../distribution/load/query';
import { comparisonRequest } from '../../distribution/load/totals';
import type { HistogramView, Total } from '../../distribution/load/view';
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
  const covered = (selection: Total | undefined) =>
    selection?.query.over?.func === 'increase'
      ? {
          start: selection.time - selection.query.over.window + Number(method === 'scrapes'),
          end: selection.time,
        }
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
          {totals.map((selection, i) => (
            <QueryLine
              key={i}
              title={RANGE_KEYS[i].toUpperCase()}
              query={printSum(selection.query)}
              tab="table"
              time={{ end: selection.time }}
            />
          ))}
        </Disclosure>
      )}
    </ComparisonPanel>
  );
}
