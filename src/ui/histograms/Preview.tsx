import type { UseQueryResult } from '@tanstack/react-query';
import type { HistogramMetric } from '../../distribution/load/catalogue';
import type { HistogramView } from '../../distribution/load/view';
import type { Matcher } from '../../model/labels/matchers';
import { toFailure } from '../../sources/source-error';
import { HeatmapPlot } from '../heatmap/HeatmapPlot';
import { useScene, type Display } from '../heatmap/scene';
import type { TimeChoice } from '../shared/time/time-choice';
import classes from './Preview.module.css';
import { useView } from './use-histograms';

const PREVIEW_COLUMNS = 120;
const CELLS_ONLY: Display = { quantiles: [] };

export function usePreview(
  metric: HistogramMetric,
  { range, end }: TimeChoice,
  filters: readonly Matcher[],
  enabled = true,
): UseQueryResult<HistogramView> {
  return useView({ metric, filters }, { range, end }, PREVIEW_COLUMNS, {
    enabled,
    keepPrevious: true,
    queued: true,
  });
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
export function Preview({
  metric,
  request,
}: {
  metric: HistogramMetric;
  request: UseQueryResult<HistogramView>;
}) {
  if (request.error) return <PreviewNote>{toFailure(request.error).message}</PreviewNote>;
  if (!request.data) return <PreviewNote />;
  if (request.data.heatmaps.length === 0) return <PreviewNote>No samples in this time range</PreviewNote>;
  return (
    <div className={classes.preview}>
      <Picture metric={metric} view={request.data} />
    </div>
  );
}
