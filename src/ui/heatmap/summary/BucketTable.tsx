import type { Distribution } from '../../../distribution/cells/distribution';
import { tilesOf } from '../../../distribution/cells/tiles';
import type { TotalMeasure } from '../../../distribution/heatmap';
import { formatBucket, formatObservations, formatShare } from '../../../distribution/wording';
import { formatFloat } from '../../../model/text/numbers';
import type { Unit } from '../../../model/text/units';
import { TOTAL_NAMES } from '../describe';
import classes from './Summary.module.css';

interface Props {
  distribution: Distribution;
  measure: TotalMeasure;
  unit: Unit;
}

/** The populated buckets, with the exact numbers on hover. */
export function BucketTable({ distribution, measure, unit }: Props) {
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
          {tilesOf(distribution).map(
            (tile, i) =>
              tile.count > 0 && (
                <tr key={i}>
                  <td title={`${formatFloat(tile.lower)} to ${formatFloat(tile.upper)}`}>
                    {formatBucket(tile, distribution.kind, unit)}
                  </td>
                  <td title={formatFloat(tile.count)}>{formatObservations(tile.count, measure)}</td>
                  <td>{formatShare(tile.count / distribution.total)}</td>
                </tr>
              ),
          )}
        </tbody>
      </table>
    </div>
  );
}
