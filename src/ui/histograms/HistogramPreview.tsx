import { Button } from '@mantine/core';
import { useState } from 'react';
import { histogramRequest, type HistogramMetric } from '../../distribution/load/catalogue';
import {
  ASSUMED_INTERVAL,
  previewRequest,
  type Preview,
  type SampleBudget,
} from '../../distribution/load/preview';
import type { HistogramView } from '../../distribution/load/view';
import type { Matcher } from '../../model/labels/matchers';
import { seriesCount } from '../../model/text/prose';
import { formatQuantity } from '../../model/text/units';
import { formatDuration } from '../../model/time/duration';
import { CsvButton } from '../heatmap/Downloads';
import { HeatmapPlot } from '../heatmap/HeatmapPlot';
import { useScene, type Display } from '../heatmap/scene';
import { useActiveSource } from '../shared/source/active-source';
import { useAnswer } from '../shared/source/use-answers';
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

export function usePreview(
  metric: HistogramMetric,
  { filters = [], choice, inView = true, budget }: Options,
) {
  const active = useActiveSource();
  const time = { range: choice?.range, end: choice?.end };
  // Consent is to the size that was shown, so it lapses with the source, the series or the time chosen.
  const shown = JSON.stringify([active.serial, metric.name, filters, time]);
  const [consented, setConsented] = useState<string>();
  const options = { metric, filters, ...viewTimes(active, time, PREVIEW_COLUMNS) };
  const request = previewRequest(options, consented === shown, budget);
  // Out of view it keeps the answer that it has, so that scrolling back reads nothing again.
  const wanted = inView || active.client.peek(request) !== undefined;
  const answer = useAnswer(wanted && request, { priority: 'background', keepPrevious: true });
  const { view, withheld } = answer.value ?? {};
  return {
    view,
    withheld: answer.stale ? undefined : withheld,
    failure: answer.failure,
    stale: Boolean(view && answer.stale),
    load: () => setConsented(shown),
  };
}

function Plot({ metric, view }: { metric: HistogramMetric; view: HistogramView }) {
  const scene = useScene(view.heatmaps, CELLS_ONLY, metric.unit);
  return (
    <div className={classes.preview}>
      <HeatmapPlot heatmap={scene.heatmaps[0]} scene={scene} name={metric.family} size="preview" />
      {scene.shading.most === 0 && <p className={classes.remark}>No observations</p>}
    </div>
  );
}

/** Without text, the preview is still loading. */
function Blank({ children }: { children?: string }) {
  return (
    <div className={classes.preview} data-blank aria-busy={!children}>
      {children && <p className={classes.remark}>{children}</p>}
    </div>
  );
}

function sizeText({ samples, truncated, assumed, small }: NonNullable<Preview['withheld']>): string {
  const read = `${truncated ? 'over' : 'about'} ${formatQuantity(samples, 'none', 2)} samples`;
  const guess = assumed ? `, if scraped every ${formatDuration(ASSUMED_INTERVAL)}` : '';
  return small
    ? `This page has read its share unasked. One more preview is ${read}${guess}.`
    : `A preview would have the server read ${read}${guess}.`;
}

/** A small heatmap that fills its parent, or what stands in for it. */
export function PreviewBody(props: { metric: HistogramMetric; preview: ReturnType<typeof usePreview> }) {
  const { view, withheld, failure, load } = props.preview;
  if (withheld)
    return (
      <div className={`${classes.preview} ${classes.withheld}`} data-blank>
        <b>
          {withheld.truncated && 'Over '}
          {seriesCount(withheld.series)}
        </b>
        <p>{sizeText(withheld)}</p>
        <Button variant="default" aria-label={`Load preview of ${props.metric.name}`} onClick={load}>
          Load preview
        </Button>
      </div>
    );
  if (!view) return <Blank>{failure?.message}</Blank>;
  if (view.heatmaps.length === 0) return <Blank>No samples in this time range</Blank>;
  return <Plot metric={props.metric} view={view} />;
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
  if (found === undefined) return <Blank>{failure?.message}</Blank>;
  if (found === null) return <Blank>This metric has no buckets to draw</Blank>;
  return <Found key={found.metric.name} metric={found.metric} filters={matchers} />;
}
