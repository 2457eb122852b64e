import { startTransition, useDeferredValue, useEffect, useState } from 'react';
import { usualThreshold } from '../../distribution/analysis/thresholds';
import type { Heatmap } from '../../distribution/heatmap';
import type { HistogramMetric } from '../../distribution/load/catalogue';
import { summaryOf } from '../../distribution/load/summaries';
import type { HistogramView } from '../../distribution/load/view';
import { HeatmapBoard } from '../heatmap/HeatmapBoard';
import { useScene } from '../heatmap/scene';
import { updateParams, useParams } from '../shared/route';
import { zoomedTo } from '../shared/time/time-choice';
import { readTimeChoice, timeChoiceParams } from '../shared/time/time-params';
import { focusParams, readFocus } from './focus-params';
import classes from './Histograms.module.css';
import { ComparedRanges } from './overlays/ComparedRanges';
import { ExemplarDots, ExemplarKey } from './overlays/ExemplarDots';
import { ThresholdLine } from './overlays/ThresholdLine';
import { AdvicePanel } from './panels/AdvicePanel';
import { ComparisonPanel } from './panels/ComparisonPanel';
import { DistributionPanel } from './panels/DistributionPanel';
import { QueriesPanel } from './panels/QueriesPanel';
import { ThresholdPanel } from './panels/ThresholdPanel';
import { useExemplars } from './use-exemplars';
import { displayParams, periodText, useDisplay, type Comparison, type ViewState } from './view-params';
import { ViewNotes } from './ViewNotes';
import { ViewSettings, ViewTools } from './ViewTools';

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

/** The heatmaps and the panels that describe whatever is selected in them. */
export function LoadedView({ metric, view, state, stale }: Props) {
  const params = useParams();
  const display = useDisplay(params);
  const scene = useScene(view.heatmaps, display, metric.unit);
  const [next, setNext] = useState<keyof Comparison>('a');
  const exemplars = useExemplars(view, scene.heatmaps, state.exemplars);
  const withPanels = useAfterFirstDrawing();
  const { split } = view;
  const focus = readFocus(params, scene.heatmaps, split);
  const summary = summaryOf(view, focus.heatmap, focus.column);
  // A moment says too little about a layout: the buckets that it leaves empty may be an incident's.
  const judged = view.method === 'series' ? summary : summaryOf(view, focus.heatmap);
  const comparison = view.method === 'series' ? undefined : state.comparison;
  const threshold = state.threshold ?? usualThreshold(view.whole.distribution);
  const time = readTimeChoice(params);

  const sweep = (start: number, end: number) => {
    if (!comparison) return updateParams({ ...timeChoiceParams(zoomedTo(start, end)), at: undefined });
    setNext(next === 'a' ? 'b' : 'a');
    return updateParams({ [next]: periodText({ start, end }), at: undefined });
  };
  const overlay = (heatmap: Heatmap) => (
    <>
      {comparison && <ComparedRanges heatmap={heatmap} comparison={comparison} />}
      {threshold !== undefined && <ThresholdLine scene={scene} threshold={threshold} />}
      <ExemplarDots heatmap={heatmap} scene={scene} exemplars={exemplars.byHeatmap.get(heatmap)} />
    </>
  );
  const zoomed = view.method !== 'series' && time.end !== undefined && time.range !== undefined;
  return (
    <>
      <ViewNotes view={view} />
      <div className={classes.view} aria-busy={stale || !withPanels}>
        <section className={`panel ${classes.heatmaps}`} aria-label="Heatmap">
          <HeatmapBoard
            {...{ scene, split, display, focus, overlay }}
            name={metric.family}
            // Back undoes a zoom, and passes over a change of colours.
            onDisplay={(changes) =>
              updateParams(displayParams(changes), {
                replace: !('values' in changes || 'columns' in changes),
              })
            }
            onFocus={(chosen) => updateParams(focusParams(chosen, split), { replace: true })}
            onSweep={sweep}
            onResetTime={zoomed ? () => updateParams(timeChoiceParams({})) : undefined}
            tools={<ViewTools {...{ view, state, next }} onNext={setNext} />}
            settings={<ViewSettings view={view} state={state} />}
            legend={<ExemplarKey {...exemplars} />}
          />
        </section>
        {withPanels && (
          <>
            {comparison && !focus.column ? (
              <ComparisonPanel {...{ view, scene, comparison, threshold }} heatmap={focus.heatmap} />
            ) : (
              <DistributionPanel {...{ view, scene, focus, summary, threshold, exemplars }} />
            )}
            <div className={classes.below}>
              <ThresholdPanel
                {...{ summary, threshold }}
                objective={state.objective}
                selected={focus.heatmap !== undefined}
                unit={metric.unit}
              />
              <AdvicePanel
                distribution={judged.distribution}
                selected={focus.heatmap !== undefined && (split !== undefined || judged === summary)}
                unit={metric.unit}
              />
              <QueriesPanel view={view} quantiles={scene.quantiles} summary={summary} />
            </div>
          </>
        )}
      </div>
    </>
  );
}
