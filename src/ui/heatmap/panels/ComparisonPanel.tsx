import { useMemo, type ReactNode } from 'react';
import { estimateQuantile, shareUnder } from '../../../distribution/analysis/estimates';
import type { Distribution } from '../../../distribution/cells/distribution';
import { secondsOf, type TotalMeasure } from '../../../distribution/heatmap';
import { formatBounds, formatObservations, formatShare, quantileName } from '../../../distribution/text';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { DiagnosticList } from '../../shared/Diagnostic';
import { Quantity } from '../../shared/Quantity';
import { useTimeZone } from '../../shared/settings';
import { rangeColors } from '../canvas/palette';
import { estimateWords, formatPeriod, formatTotal, TOTAL_NAMES } from '../describe';
import { DistributionChart } from '../details/DistributionChart';
import { PanelHeading, PanelName } from '../Headings';
import { RANGE_KEYS, type Comparison } from '../heatmap-params';
import { Outdated } from '../Outdated';
import { RangeTag, ThresholdMark } from '../overlays/Markers';
import { DEFAULT_QUANTILES } from '../scene';
import { useThreshold, type Slo, type Viewer } from '../use-viewer';
import classes from './Panels.module.css';

interface Props {
  viewer: Viewer;
  title: string;
  /** The times that the distributions cover. */
  ranges: Comparison;
  /** A's and B's; absent until they are known. */
  pair: Pair | undefined;
  /** An `increase` is over the whole of its range. */
  measure: TotalMeasure;
  /** Whether another pair is on its way. */
  stale?: boolean;
  children?: ReactNode;
}

type Pair = readonly (Distribution | undefined)[];

function QuantileRow({ pair, quantile, unit }: { pair: Pair; quantile: number; unit: Unit }) {
  return (
    <tr>
      <th scope="row">{quantileName(quantile)}</th>
      {pair.map((distribution, i) => {
        const estimate = distribution && estimateQuantile(distribution, quantile);
        const words = estimate && estimateWords(estimate, unit);
        return (
          <td key={i}>
            {words?.above && '> '}
            {words?.figure === undefined ? '–' : <Quantity value={words.figure} unit={unit} />}
            {estimate && !words?.above && (
              <small>{formatBounds(estimate.bucket, unit, { brief: true })}</small>
            )}
          </td>
        );
      })}
    </tr>
  );
}

function ShareRow({ pair, slo, unit }: { pair: Pair; slo: Slo; unit: Unit }) {
  const threshold = useThreshold(slo);
  if (threshold === undefined) return null;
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
                {share.min === share.max ? 'exact' : `${formatShare(share.min)} to ${formatShare(share.max)}`}
              </small>
            )}
          </td>
        );
      })}
    </tr>
  );
}

function Compared({ viewer: { scene, slo }, ranges, pair, measure }: Props & { pair: Pair }) {
  const theme = useChartTheme();
  const layers = useMemo(
    () =>
      RANGE_KEYS.flatMap((key, i) => {
        const distribution = pair[i];
        return distribution?.total
          ? [{ distribution, color: rangeColors(theme)[key], name: key.toUpperCase() }]
          : [];
      }),
    [pair, theme],
  );
  const { unit, quantiles } = scene;
  return (
    <>
      {layers.length > 0 && (
        <DistributionChart layers={layers} scene={scene}>
          <ThresholdMark scene={scene} slo={slo} />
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
            <th scope="row">{TOTAL_NAMES[measure]}</th>
            {pair.map((distribution, i) => (
              <td key={i}>
                {distribution ? formatTotal(distribution, measure) : 'no samples'}
                {distribution && measure === 'increase' && (
                  <small>
                    {formatObservations(distribution.total / secondsOf(ranges[RANGE_KEYS[i]]), 'rate')}
                  </small>
                )}
              </td>
            ))}
          </tr>
          {(quantiles.length > 0 ? quantiles : DEFAULT_QUANTILES).map((quantile) => (
            <QuantileRow key={quantile} {...{ pair, quantile, unit }} />
          ))}
          <ShareRow {...{ pair, slo, unit }} />
        </tbody>
      </table>
      <DiagnosticList diagnostics={[...new Set(pair.flatMap((each) => each?.diagnostics ?? []))]} />
    </>
  );
}

/** The distributions of two time ranges, each as shares of its own count. */
export function ComparisonPanel(props: Props) {
  const { viewer, title, ranges, pair, stale = false, children } = props;
  const zone = useTimeZone();
  return (
    <section className={`panel ${classes.panel}`} aria-label="Comparison">
      <PanelHeading title={title}>
        <PanelName heatmap={viewer.focus.heatmap} split={viewer.split} />
        {RANGE_KEYS.map((key) => (
          <div key={key}>
            <RangeTag range={key} /> {formatPeriod(ranges[key], zone)}
          </div>
        ))}
      </PanelHeading>
      {pair && (
        <Outdated when={stale}>
          <Compared {...props} pair={pair} />
        </Outdated>
      )}
      {children}
    </section>
  );
}
