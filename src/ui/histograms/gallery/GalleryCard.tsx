import { useIntersection } from '@mantine/hooks';
import { estimateQuantile } from '../../../distribution/analysis/estimates';
import { isUndercounted, type Distribution } from '../../../distribution/cells/distribution';
import type { HistogramMetric } from '../../../distribution/load/catalogue';
import type { SampleBudget } from '../../../distribution/load/preview';
import { kindOf } from '../../../distribution/load/view';
import { quantileName, zeroIfNear } from '../../../distribution/wording';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { formatEstimate } from '../../heatmap/describe';
import { CsvButton } from '../../heatmap/Downloads';
import { Outdated } from '../../heatmap/Outdated';
import { Quantity } from '../../shared/Quantity';
import { linkTo, navigate } from '../../shared/route';
import type { TimeChoice } from '../../shared/time/time-choice';
import { timeChoiceParams } from '../../shared/time/time-params';
import { PreviewBody, usePreview } from '../HistogramPreview';
import page from '../Histograms.module.css';
import classes from './Gallery.module.css';

function Figures({ total, unit, perSecond }: { total: Distribution; unit: Unit; perSecond: boolean }) {
  const quantile = (share: number) => {
    const estimate = estimateQuantile(total, share);
    if (!estimate || Number.isNaN(estimate.value)) return null;
    const { lower, upper } = estimate.bucket;
    // In an open-ended bucket the estimate says less than the bound does.
    const [sign, value] =
      upper === Infinity
        ? ['>', lower]
        : lower === -Infinity
          ? ['≤', upper]
          : ['≈', zeroIfNear(estimate.value)];
    return (
      <span title={formatEstimate(estimate, unit)}>
        {quantileName(share)} {sign} <b>{formatQuantity(value, unit, sign === '≈' ? 2 : 4)}</b>
      </span>
    );
  };
  return (
    <>
      <span>
        {perSecond ? 'rate ' : 'count '}
        {isUndercounted(total) ? '≥ ' : !perSecond && !Number.isInteger(total.total) && '≈ '}
        <b>
          <Quantity value={total.total} />
          {perSecond && '/s'}
        </b>
      </span>
      {quantile(0.5)}
      {quantile(0.99)}
    </>
  );
}

interface Props {
  metric: HistogramMetric;
  choice: TimeChoice;
  budget: SampleBudget;
}

/** Asks for its data only while it is in view or near it. */
export function GalleryCard({ metric, choice, budget }: Props) {
  const { ref, entry } = useIntersection({ rootMargin: '120px' });
  const preview = usePreview(metric, { choice, budget, inView: entry?.isIntersecting ?? false });
  const { view, withheld, stale } = preview;
  const heatmap = view?.heatmaps.at(0);
  const link = linkTo('histograms', { metric: metric.name, ...timeChoiceParams(choice) });
  const open = () => {
    navigate(link);
    scrollTo(0, 0);
  };
  return (
    <li ref={ref} className={`panel ${classes.card}`}>
      <div className={classes.title}>
        <a href={link} title={metric.help ? `${metric.family}\n${metric.help}` : metric.family}>
          <bdi>{metric.family}</bdi>
        </a>
      </div>
      <Outdated when={stale}>
        <div className={classes.preview} data-opens={!withheld} onClick={withheld ? undefined : open}>
          <PreviewBody metric={metric} preview={preview} />
        </div>
        <div className={classes.foot}>
          {heatmap?.total && (
            <Figures total={heatmap.total} unit={metric.unit} perSecond={view?.totalMeasure === 'rate'} />
          )}
          <span className={page.kind}>{kindOf(metric, view)}</span>
          {heatmap && <CsvButton heatmap={heatmap} name={metric.family} />}
        </div>
      </Outdated>
    </li>
  );
}
