import { histogramRequest, type HistogramMetric } from '../../distribution/load/catalogue';
import type { Matcher } from '../../model/labels/matchers';
import { CsvButton } from '../heatmap/Downloads';
import { useActiveSource } from '../shared/source/active-source';
import { useAnswer } from '../shared/source/use-answers';
import { Preview, PreviewNote, usePreview } from './Preview';
import classes from './Preview.module.css';
import { searchRange } from './view-params';

function Found({ metric, matchers }: { metric: HistogramMetric; matchers: readonly Matcher[] }) {
  const answer = usePreview(metric, {}, matchers);
  const heatmap = answer.value?.heatmaps.at(0);
  return (
    <div className={classes.withDownload}>
      <Preview metric={metric} answer={answer} />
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

/** A small heatmap of a histogram. It fills its parent, which needs a height. */
export default function HistogramPreview({ metric, matchers = [] }: Props) {
  const { value: found, failure } = useAnswer(histogramRequest(metric, searchRange(useActiveSource(), {})));
  if (failure) return <PreviewNote>{failure.message}</PreviewNote>;
  if (found === undefined) return <PreviewNote />;
  if (found === null) return <PreviewNote>This metric has no buckets to draw</PreviewNote>;
  return <Found key={found.metric.name} metric={found.metric} matchers={matchers} />;
}
