import { Button } from '@mantine/core';
import { startTransition, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { diagnoseView, NO_OBSERVATIONS } from '../../distribution/diagnose';
import type { HistogramMetric } from '../../distribution/load/catalogue';
import { exemplarsRequest } from '../../distribution/load/load-view';
import { printSum } from '../../distribution/load/query';
import { comparisonRequest, selectedTotal } from '../../distribution/load/totals';
import type { HistogramView, Total } from '../../distribution/load/view';
import { formatSelector, nameMatcher } from '../../model/labels/matchers';
import { formatDuration, SECOND } from '../../model/time/duration';
import { RANGE_KEYS, type Comparison } from '../heatmap/heatmap-params';
import { HeatmapBoard } from '../heatmap/HeatmapBoard';
import { Outdated } from '../heatmap/Outdated';
import { usePlacedExemplars } from '../heatmap/overlays/ExemplarDots';
import { ComparisonPanel } from '../heatmap/panels/ComparisonPanel';
import { Disclosure } from '../heatmap/panels/Disclosure';
import { DistributionPanel } from '../heatmap/panels/DistributionPanel';
import { LayoutPanel } from '../heatmap/panels/LayoutPanel';
import { SloPanel } from '../heatmap/panels/SloPanel';
import { useViewer, type Viewer } from '../heatmap/use-viewer';
import { Annotations } from '../shared/Annotations';
import { DiagnosticList, DiagnosticView } from '../shared/Diagnostic';
import { updateParams, useParams } from '../shared/route';
import { useActiveSource } from '../shared/source/active-source';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import { ErrorState, LoadingState } from '../shared/States';
import { zoomedTo } from '../shared/time/time-choice';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import classes from './Histograms.module.css';
import { QueriesPanel, QueryLine, ThresholdQueries } from './Queries';
import type { ViewState } from './view-params';
import { ViewSettings, ViewTools } from './ViewTools';

interface ComparisonProps {
  view: HistogramView;
  viewer: Viewer;
  marked: Comparison;
}

/** Asks the source for each range's total, so either may lie outside the zoom. */
function LoadedComparison({ view, viewer, marked }: ComparisonProps) {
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

interface Props {
  metric: HistogramMetric;
  /** It has at least one heatmap. */
  view: HistogramView;
  state: ViewState;
  /** Whether another is on its way. */
  stale: boolean;
}

/** The heatmap is drawn in the deferred render. The panels wait for one more, so that no one task does both. */
function useAfterFirstDrawing(): boolean {
  const drawn = useDeferredValue(true, false);
  const [after, setAfter] = useState(false);
  useEffect(() => startTransition(() => setAfter(drawn)), [drawn]);
  return after;
}

/** With its filters, so that a download cannot be taken for the whole histogram. */
function filteredName({ family }: HistogramMetric, { query }: HistogramView): string {
  const filters = query.matchers.slice(1);
  return filters.length > 0 ? formatSelector([nameMatcher(family), ...filters]) : family;
}

function wholeText({ method, gauge, whole: { query } }: HistogramView): string {
  const bySeries = method === 'series';
  if (query.over?.func !== 'increase')
    return bySeries ? `All series${gauge ? '' : ', since each began counting'}.` : 'At the end of the range.';
  const { window } = query.over;
  const length = formatDuration(window < 2 * SECOND ? window : Math.round(window / SECOND) * SECOND);
  return bySeries ? `All series, over the whole ${length}.` : `The whole ${length}.`;
}

const SHOW_LIFETIME = (
  <Button
    variant="default"
    size="compact-xs"
    onClick={() => updateParams({ across: 'series', lifetime: '1' })}
  >
    Show what was counted before
  </Button>
);

/** The heatmaps and the panels that describe whatever is selected in them. */
export function LoadedView({ metric, view, state, stale }: Props) {
  const params = useParams();
  const { heatmaps, split, totalMeasure } = view;
  const whole = view.whole.distribution;
  const viewer = useViewer({ params, update: updateParams }, { heatmaps, split, whole, unit: metric.unit });
  const { scene, focus, comparing, slo } = viewer;
  const { remote } = useActiveSource().info;
  const answer = useAnswer(state.exemplars && exemplarsRequest(view, remote), { priority: 'background' });
  const exemplars = usePlacedExemplars(viewer, answer);
  const withPanels = useAfterFirstDrawing();
  const selection = selectedTotal(view, focus.heatmap, focus.column);
  const { distribution } = selection;
  const time = readTimeChoice(params);
  const zoomed =
    time.end !== undefined && time.range !== undefined && (view.method !== 'series' || state.acrossSeries);
  return (
    <Outdated when={stale}>
      <Annotations annotations={view.annotations} />
      <DiagnosticList diagnostics={diagnoseView(view)}>
        {(one) => <DiagnosticView diagnostic={one} actions={one === NO_OBSERVATIONS && SHOW_LIFETIME} />}
      </DiagnosticList>
      <div className={classes.view} aria-busy={!withPanels}>
        <section className={`panel ${classes.heatmaps}`} aria-label="Heatmap">
          <HeatmapBoard
            {...{ viewer, exemplars }}
            name={filteredName(metric, view)}
            onZoomTime={(start, end) =>
              updateParams({ ...timeChoiceParams(zoomedTo(start, end)), at: undefined })
            }
            onResetTime={zoomed ? () => updateParams(timeChoiceParams({})) : undefined}
            tools={<ViewTools view={view} state={state} />}
            settings={<ViewSettings view={view} state={state} />}
          />
        </section>
        {withPanels && (
          <>
            {comparing.ranges && !focus.column ? (
              <LoadedComparison view={view} viewer={viewer} marked={comparing.ranges} />
            ) : (
              <DistributionPanel
                {...{ viewer, distribution, totalMeasure, exemplars }}
                wholeText={wholeText(view)}
              />
            )}
            <div className={classes.below}>
              <SloPanel viewer={viewer} distribution={distribution} incomplete={Boolean(view.uncounted)}>
                <ThresholdQueries selection={selection} slo={slo} />
              </SloPanel>
              <LayoutPanel viewer={viewer} whole={whole} />
              <QueriesPanel view={view} quantiles={scene.quantiles} selection={selection} />
            </div>
          </>
        )}
      </div>
    </Outdated>
  );
}
