import { Button } from '@mantine/core';
import { useEffect, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { histogramRequest, type HistogramMetric } from '../../distribution/load/catalogue';
import { describeSize, previewRequest, type SampleBudget } from '../../distribution/load/preview';
import type { HistogramView } from '../../distribution/load/view';
import type { Matcher } from '../../model/labels/matchers';
import { CsvButton } from '../heatmap/Downloads';
import { HeatmapPlot } from '../heatmap/HeatmapPlot';
import { useScene, type Display, type Scene } from '../heatmap/scene';
import { useActiveSource } from '../shared/source/active-source';
import { retryFailed, useAnswer } from '../shared/source/use-answers';
import type { TimeChoice } from '../shared/time/time-choice';
import classes from './Preview.module.css';
import { searchRange, viewTimes } from './view-params';

const PREVIEW_COLUMNS = 120;
const CELLS_ONLY: Display = { quantiles: [] };

interface Options {
  readonly filters?: readonly Matcher[];
  readonly choice?: TimeChoice;
  readonly inView?: boolean;
  readonly budget?: SampleBudget;
}

export function usePreview(metric: HistogramMetric, given: Options) {
  const { filters = [], choice, inView = true, budget } = given;
  const active = useActiveSource();
  const time = { range: choice?.range, end: choice?.end };
  // Consent is to the size that was shown, so it lapses with the source, the series or the time chosen.
  const shown = JSON.stringify([active.serial, metric.name, filters, time]);
  const [consented, setConsented] = useState<string>();
  const options = { metric, filters, ...viewTimes(active, time, PREVIEW_COLUMNS) };
  const asked = consented === shown;
  const request = previewRequest(options, asked, budget);
  // Out of view it keeps the answer that it has, so that scrolling back reads nothing again.
  const wanted = inView || asked || active.client.peek(request) !== undefined;
  const answer = useAnswer(wanted && request, {
    priority: asked ? 'foreground' : 'background',
    keepPrevious: true,
  });
  const { view, withheld } = answer.value ?? {};
  return {
    view,
    withheld: withheld && !answer.stale && describeSize(withheld),
    failure: answer.failure,
    stale: Boolean(view && answer.stale),
    load: () => setConsented(shown),
  };
}

function Plot({ metric, view }: { metric: HistogramMetric; view: HistogramView }) {
  const scene = useScene(view.heatmaps, CELLS_ONLY, metric.unit);
  const [drawn, setDrawn] = useState<Scene>();
  // Answers come together, and React would draw them all in one long task.
  useEffect(() => {
    const timer = setTimeout(() => flushSync(() => setDrawn(scene)));
    return () => clearTimeout(timer);
  }, [scene]);
  return (
    <div className={classes.preview}>
      {drawn && <HeatmapPlot heatmap={drawn.heatmaps[0]} scene={drawn} name={metric.family} size="preview" />}
      {scene.shading.max === 0 && <p className={`caption ${classes.remark}`}>No observations</p>}
    </div>
  );
}

/** Stands in for a preview. With nothing to say, it is still loading. */
function Blank({ title, text, children }: { title?: string; text?: string; children?: ReactNode }) {
  return (
    <div className={`${classes.preview} ${classes.blank}`} aria-busy={!text}>
      {title && <b>{title}</b>}
      <p>{text}</p>
      {children}
    </div>
  );
}

function Pending({ failure }: { failure: Error | undefined }) {
  return (
    <Blank text={failure?.message}>
      {failure && (
        <Button variant="default" onClick={retryFailed}>
          Try again
        </Button>
      )}
    </Blank>
  );
}

/** A small heatmap that fills its parent, or what stands in for it. */
export function PreviewBody(props: { metric: HistogramMetric; preview: ReturnType<typeof usePreview> }) {
  const { view, withheld, failure, load } = props.preview;
  if (view?.heatmaps.length === 0) return <Blank text="No samples in this time range" />;
  if (view) return <Plot metric={props.metric} view={view} />;
  if (!withheld) return <Pending failure={failure} />;
  return (
    <Blank {...withheld}>
      <Button variant="default" aria-label={`Load preview of ${props.metric.name}`} onClick={load}>
        Load preview
      </Button>
    </Blank>
  );
}

function Found({ metric, filters }: { metric: HistogramMetric; filters?: readonly Matcher[] }) {
  const preview = usePreview(metric, { filters });
  const heatmap = preview.view?.heatmaps.at(0);
  return (
    <div className={classes.withDownload}>
      <PreviewBody metric={metric} preview={preview} />
      {heatmap && <CsvButton heatmap={heatmap} name={metric.family} />}
    </div>
  );
}

interface Props {
  /** As for `histogramParams`. */
  metric: string;
  /** On labels other than `le` and the name. */
  matchers?: readonly Matcher[];
}

/** The preview of a histogram that is known only by its name. It fills its parent, which needs a height. */
export default function HistogramPreview({ metric, matchers }: Props) {
  const { value: found, failure } = useAnswer(histogramRequest(metric, searchRange(useActiveSource(), {})));
  if (found === undefined) return <Pending failure={failure} />;
  if (found === null) return <Blank text="This metric has no buckets to draw" />;
  return <Found key={found.metric.name} metric={found.metric} filters={matchers} />;
}
