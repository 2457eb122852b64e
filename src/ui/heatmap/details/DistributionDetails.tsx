import { useMemo, type ReactNode } from 'react';
import { estimateQuantile, extremes, quantileAcross } from '../../../distribution/analysis/estimates';
import { MISSING_INF } from '../../../distribution/cells/diagnostics';
import { bucketsOf, type Distribution } from '../../../distribution/cells/distribution';
import type { TotalMeasure } from '../../../distribution/heatmap';
import {
  formatBounds,
  formatBucket,
  formatObservations,
  formatShare,
  quantileName,
} from '../../../distribution/text';
import { formatFloat } from '../../../model/text/numbers';
import type { Unit } from '../../../model/text/units';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { Quantity } from '../../shared/Quantity';
import { paletteFor } from '../canvas/palette';
import { estimateWords, formatTotal, TOTAL_NAMES } from '../describe';
import { QuantileSwatch } from '../Legend';
import { Disclosure } from '../panels/Disclosure';
import { DEFAULT_QUANTILES, type Scene } from '../scene';
import classes from './Details.module.css';
import { DistributionChart } from './DistributionChart';

interface TableProps {
  distribution: Distribution;
  measure: TotalMeasure;
  unit: Unit;
}

/** The populated buckets, with the exact numbers on hover. */
function BucketTable({ distribution, measure, unit }: TableProps) {
  return (
    <div className={classes.buckets} tabIndex={0} role="group" aria-label="Buckets">
      <table className={classes.table}>
        <thead>
          <tr>
            <th>Bucket</th>
            <th>{measure === 'value' ? 'Value' : TOTAL_NAMES[measure]}</th>
            <th>Share</th>
          </tr>
        </thead>
        <tbody>
          {bucketsOf(distribution).map(
            (bucket, i) =>
              bucket.count > 0 && (
                <tr key={i}>
                  <td title={`${formatFloat(bucket.lower)} to ${formatFloat(bucket.upper)}`}>
                    {formatBucket(bucket, distribution.kind, unit)}
                  </td>
                  <td title={formatFloat(bucket.count)}>{formatObservations(bucket.count, measure)}</td>
                  <td>{formatShare(bucket.count / distribution.total)}</td>
                </tr>
              ),
          )}
        </tbody>
      </table>
    </div>
  );
}

interface Props {
  distribution: Distribution | undefined;
  measure: TotalMeasure;
  scene: Scene;
  /** Laid over the bars. */
  children?: ReactNode;
}

function Estimate({
  distribution,
  quantile,
  unit,
}: {
  distribution: Distribution;
  quantile: number;
  unit: Unit;
}) {
  const estimate = estimateQuantile(distribution, quantile);
  if (!estimate) return <span className="dim">unknown without a +Inf bucket</span>;
  const { layouts } = distribution;
  // The sum has no estimate here, and its layouts may know more than it does.
  if (layouts && estimate.bucket.upper === Infinity)
    return <span className="dim">{formatBounds(quantileAcross(layouts, quantile), unit)}</span>;
  const { figure, above, remark } = estimateWords(estimate, unit);
  if (figure === undefined) return <span className="dim">{remark}</span>;
  return (
    <>
      <b>
        {above && '> '}
        <Quantity value={figure} unit={unit} />
      </b>{' '}
      <span className="dim">
        {!above && 'estimated; '}
        <span className={classes.bounds}>{remark}</span>
      </span>
    </>
  );
}

/** What one distribution says, and how surely: bars, quantiles, extremes and the buckets themselves. */
export function DistributionDetails({ distribution, measure, scene, children }: Props) {
  const color = paletteFor(useChartTheme()).bar;
  const layers = useMemo(() => (distribution ? [{ distribution, color }] : []), [distribution, color]);
  const ends = distribution && extremes(distribution);
  const open = distribution?.diagnostics.includes(MISSING_INF);
  if (!distribution || !ends)
    return <p className={classes.nothing}>No observations {open ? 'up to the highest bound' : 'here'}.</p>;
  const { unit, quantiles } = scene;
  const total = formatTotal(distribution, measure);
  return (
    <>
      <DistributionChart layers={layers} scene={scene}>
        {children}
      </DistributionChart>
      <dl className={classes.facts}>
        <dt>{TOTAL_NAMES[measure]}</dt>
        <dd title={formatFloat(distribution.total)}>
          <b>{total}</b>
        </dd>
        <dt>Minimum</dt>
        <dd className="dim">{formatBounds(ends.lowest, unit)}</dd>
        {(quantiles.length > 0 ? quantiles : DEFAULT_QUANTILES).map((quantile, i) => (
          <div key={quantile}>
            <dt>
              {quantileName(quantile)}{' '}
              {quantiles.length > 0 && <QuantileSwatch quantiles={quantiles} index={i} />}
            </dt>
            <dd>
              <Estimate {...{ distribution, quantile, unit }} />
            </dd>
          </div>
        ))}
        <dt>Maximum</dt>
        <dd className="dim">
          {open && 'unknown; '}
          {formatBounds(ends.highest, unit)}
        </dd>
      </dl>
      <Disclosure title="Buckets">
        <BucketTable {...{ distribution, measure, unit }} />
      </Disclosure>
    </>
  );
}
