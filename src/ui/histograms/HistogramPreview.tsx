import type { HistogramMetric } from '../../distribution/load/catalogue';
import { toFailure } from '../../sources/source-error';
import { CsvButton } from '../heatmap/Downloads';
import { Preview, PreviewNote, usePreview } from './Preview';
import classes from './Preview.module.css';
import { useIdentified } from './use-histograms';

function Found({ metric }: { metric: HistogramMetric }) {
  const request = usePreview(metric, {});
  const heatmap = request.data?.heatmaps.at(0);
  return (
    <div className={classes.withDownload}>
      <Preview metric={metric} request={request} />
      {heatmap && <CsvButton heatmap={heatmap} name={metric.family} />}
    </div>
  );
}

/** A small heatmap of a histogram, named as for `histogramLink`. It fills its parent, which needs a height. */
export default function HistogramPreview({ metric }: { metric: string }) {
  const { data, error, isPlaceholderData } = useIdentified(metric, {});
  if (error) return <PreviewNote>{toFailure(error).message}</PreviewNote>;
  const another = isPlaceholderData && data?.metric.name !== metric && data?.metric.family !== metric;
  if (data === undefined || another) return <PreviewNote />;
  if (data === null) return <PreviewNote>This metric has no buckets to draw</PreviewNote>;
  return <Found key={data.metric.name} metric={data.metric} />;
}
