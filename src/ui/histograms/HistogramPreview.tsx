import type { HistogramMetric } from '../../distribution/load/catalogue';
import type { Matcher } from '../../model/labels/matchers';
import { toFailure } from '../../sources/source-error';
import { CsvButton } from '../heatmap/Downloads';
import { Preview, PreviewNote, usePreview } from './Preview';
import classes from './Preview.module.css';
import { useIdentified } from './use-histograms';

function Found({ metric, matchers }: { metric: HistogramMetric; matchers: readonly Matcher[] }) {
  const request = usePreview(metric, {}, matchers);
  const heatmap = request.data?.heatmaps.at(0);
  return (
    <div className={classes.withDownload}>
      <Preview metric={metric} request={request} />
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
  const { data, error, isPlaceholderData } = useIdentified(metric, {});
  if (error) return <PreviewNote>{toFailure(error).message}</PreviewNote>;
  const another = isPlaceholderData && data?.metric.name !== metric && data?.metric.family !== metric;
  if (data === undefined || another) return <PreviewNote />;
  if (data === null) return <PreviewNote>This metric has no buckets to draw</PreviewNote>;
  return <Found key={data.metric.name} metric={data.metric} matchers={matchers} />;
}
