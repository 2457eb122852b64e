import { useMemo } from 'react';
import { estimateQuantile, shareUnder } from '../../../distribution/analysis/estimates';
import type { Distribution } from '../../../distribution/cells/distribution';
import type { Heatmap } from '../../../distribution/heatmap';
import { summedQuery } from '../../../distribution/load/recipe';
import { loadSummary } from '../../../distribution/load/summaries';
import type { HistogramView, Summary } from '../../../distribution/load/view';
import { formatBounds, formatShare, quantileName, zeroIfNear } from '../../../distribution/wording';
import { formatQuantity, type Unit } from '../../../model/units';
import { formatObservations, formatPeriod } from '../../heatmap/describe';
import { FlawNotes } from '../../heatmap/FlawNotes';
import { PanelName } from '../../heatmap/HeatmapBoard';
import { USUAL_QUANTILES, type Scene } from '../../heatmap/scene';
import { DistributionChart } from '../../heatmap/summary/DistributionChart';
import { SummaryHeading } from '../../heatmap/summary/SummaryHeading';
import { Quantity } from '../../shared/Quantity';
import { useTimeZone } from '../../shared/settings';
import { ErrorState, LoadingState } from '../../shared/States';
import { RANGE_COLORS, RANGE_KEYS, RangeTag } from '../overlays/ComparedRanges';
import { ThresholdMark } from '../overlays/ThresholdLine';
import { useThreshold } from '../threshold';
import { useLoad } from '../use-histograms';
import type { Comparison } from '../view-params';
import classes from './Panels.module.css';
import { QueryLine } from './QueryLine';

interface Props {
  view: HistogramView;
  /** The one small multiple to compare within, if one is selected. */
  heatmap: Heatmap | undefined;
  scene: Scene;
  comparison: Comparison;
  threshold: number | undefined;
}

type Pair = readonly (Distribution | undefined)[];

function QuantileRow({ pair, quantile, unit }: { pair: Pair; quantile: number; unit: Unit }) {
  return (
    <tr>
      <th scope="row">{quantileName(quantile)}</th>
      {pair.map((distribution, i) => {
        const estimate = distribution && estimateQuantile(distribution, quantile);
        return (
          <td key={i}>
            {estimate ? <Quantity value={zeroIfNear(estimate.value)} unit={unit} /> : '–'}
            {estimate && (
              <small>{formatBounds(estimate.bucket, unit).replace(/^between (.*) and/, '$1 to')}</small>
            )}
          </td>
        );
      })}
    </tr>
  );
}

function ShareRow({ pair, threshold: settled, unit }: { pair: Pair; threshold: number; unit: Unit }) {
  const threshold = useThreshold(settled);
  return (
    <tr>
      <th scope="row">≤ {formatQuantity(threshold, unit)}</th>
      {pair.map((distribution, i) => {
        const share = distribution && shareUnder(distribution, threshold);
        return (
          <td key={i}>
            {share ? formatShare(share.estimate) : '–'}
            {share && (
              <small>
                {share.least === share.most
                  ? 'exact'
                  : `${formatShare(share.least)} to ${formatShare(share.most)}`}
              </small>
            )}
          </td>
        );
      })}
    </tr>
  );
}

function Compared({ pair, scene, threshold }: Pick<Props, 'scene' | 'threshold'> & { pair: Pair }) {
  const layers = useMemo(
    () =>
      RANGE_KEYS.flatMap((key, i) => {
        const distribution = pair[i];
        return distribution?.total
          ? [{ distribution, color: RANGE_COLORS[key], name: key.toUpperCase() }]
          : [];
      }),
    [pair],
  );
  const { unit, quantiles } = scene;
  return (
    <>
      {layers.length > 0 && (
        <DistributionChart layers={layers} scene={scene}>
          {threshold !== undefined && <ThresholdMark scene={scene} threshold={threshold} />}
        </DistributionChart>
      )}
      <table className={classes.compared}>
        <thead>
          <tr>
            <td />
            {RANGE_KEYS.map((key) => (
              <th key={key}>
                <RangeTag range={key} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Count</th>
            {pair.map((distribution, i) => (
              <td key={i}>{distribution ? formatObservations(distribution.total, 'count') : 'no samples'}</td>
            ))}
          </tr>
          {(quantiles.length > 0 ? quantiles : USUAL_QUANTILES).map((quantile) => (
            <QuantileRow key={quantile} {...{ pair, quantile, unit }} />
          ))}
          {threshold !== undefined && <ShareRow {...{ pair, threshold, unit }} />}
        </tbody>
      </table>
      <FlawNotes heatmaps={[]} total={pair.find((distribution) => distribution?.flaws.length)} />
    </>
  );
}

/** The distributions of two time ranges, each as shares of its own count. */
export function ComparisonPanel({ view, heatmap, scene, comparison, threshold }: Props) {
  const zone = useTimeZone();
  const { method, recipe, gauge, whole } = view;
  const { data, error, refetch } = useLoad(
    // The view may stand in for one that is loading, so its own contents are part of the key.
    ['comparison', method, recipe, gauge, whole.time, whole.distribution?.total, heatmap?.labels, comparison],
    (context) => Promise.all(RANGE_KEYS.map((key) => loadSummary(context, view, heatmap, comparison[key]))),
    { keepPrevious: true },
  );
  const pair = useMemo(() => data?.map(({ distribution }) => distribution), [data]);
  // Whole scrapes, or at least a rate window, may cover more than was marked.
  const covered = (key: keyof Comparison, summary: Summary | undefined) =>
    summary?.recipe.over?.func === 'increase'
      ? { start: summary.time - summary.recipe.over.window + Number(method === 'scrapes'), end: summary.time }
      : comparison[key];
  const content = () => {
    if (error)
      return (
        <ErrorState title="The ranges could not be compared" error={error} onRetry={() => void refetch()} />
      );
    return pair ? <Compared pair={pair} scene={scene} threshold={threshold} /> : <LoadingState />;
  };
  return (
    <section className={`panel ${classes.panel}`} aria-label="Comparison">
      <SummaryHeading title={gauge ? 'Comparison, at the end of each range' : 'Comparison'}>
        {heatmap && view.split !== undefined && <PanelName heatmap={heatmap} split={view.split} />}
        {RANGE_KEYS.map((key, i) => (
          <div key={key}>
            <RangeTag range={key} /> {formatPeriod(covered(key, data?.[i]), zone)}
          </div>
        ))}
      </SummaryHeading>
      {content()}
      <details className={classes.more}>
        <summary>PromQL for these</summary>
        {data?.map((summary, i) => (
          <QueryLine
            key={i}
            title={RANGE_KEYS[i].toUpperCase()}
            query={summedQuery(summary.recipe)}
            tab="table"
            time={{ end: summary.time }}
          />
        ))}
      </details>
    </section>
  );
}
