import type { HistogramMetric } from '../../distribution/load/catalogue';
import { viewRequest } from '../../distribution/load/load-view';
import type { HistogramView } from '../../distribution/load/view';
import type { Matcher } from '../../model/labels/matchers';
import { HeatmapPlot } from '../heatmap/HeatmapPlot';
import { useScene, type Display } from '../heatmap/scene';
import { useActiveSource } from '../shared/source/active-source';
import { useAnswer, type AnswerState } from '../shared/source/use-answers';
import type { TimeChoice } from '../shared/time/time-choice';
import classes from './Preview.module.css';
import { viewTimes } from './view-params';

const PREVIEW_COLUMNS = 120;
const CELLS_ONLY: Display = { quantiles: [] };

export function usePreview(
  metric: HistogramMetric,
  { range, end }: TimeChoice,
  filters: readonly Matcher[],
  inView = true,
): AnswerState<HistogramView> {
  const active = useActiveSource();
  const request = viewRequest({ metric, filters, ...viewTimes(active, { range, end }, PREVIEW_COLUMNS) });
  // Out of view it keeps the answer that it has, so that scrolling back reads nothing again.
  const wanted = inView || active.client.peek(request) !== undefined;
  return useAnswer(wanted && request, { priority: 'background', keepPrevious: true });
}

function Picture({ metric, view }: { metric: HistogramMetric; view: HistogramView }) {
  const scene = useScene(view.heatmaps, CELLS_ONLY, metric.unit);
  return (
    <>
      <HeatmapPlot heatmap={scene.heatmaps[0]} scene={scene} name={metric.family} size="preview" />
      {scene.shading.most === 0 && <p className={classes.remark}>No observations</p>}
    </>
  );
}

/** Stands in for a preview that has no picture. Without text, it is still loading. */
export function PreviewNote({ children }: { children?: string }) {
  return (
    <div className={classes.preview} data-blank aria-busy={!children}>
      {children && <p className={classes.remark}>{children}</p>}
    </div>
  );
}

/** A small heatmap that fills its parent. */
export function Preview({ metric, answer }: { metric: HistogramMetric; answer: AnswerState<HistogramView> }) {
  if (answer.failure) return <PreviewNote>{answer.failure.message}</PreviewNote>;
  if (!answer.value) return <PreviewNote />;
  if (answer.value.heatmaps.length === 0) return <PreviewNote>No samples in this time range</PreviewNote>;
  return (
    <div className={classes.preview}>
      <Picture metric={metric} view={answer.value} />
    </div>
  );
}
