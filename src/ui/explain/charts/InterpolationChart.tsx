import { valueAtShare, type RankedBucket, type Spread } from '../../../model/histogram/interpolation';
import { formatFigure } from '../../../model/text/prose';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { Diagram, linearScale, PlotLabel } from './Diagram';
import classes from './Diagram.module.css';

interface Props {
  bucket: RankedBucket;
  spread: Spread;
  rank: number;
  value: number;
  unit: Unit;
}

const CURVE_POINTS = 24;

/** Inside the one bucket: how the count is taken to climb across it, and where it reaches the rank. */
export function InterpolationChart({ bucket, spread, rank, value, unit }: Props) {
  const { lower, upper, below, count } = bucket;
  const ends = [below, below + count];
  const [from, to, result] = [lower, upper, value].map((bound) => formatQuantity(bound, unit, 4));
  return (
    <Diagram
      label={`Interpolation, ${spread}, between ${from} and ${to}, giving ${result}`}
      caption={`Inside that bucket: ${spread} interpolation`}
      axis={{ extent: ends, ticks: ends, labels: ends.map(formatFigure) }}
    >
      {(plot) => {
        const { left, right, top, bottom, y } = plot;
        const x = linearScale([lower, upper], [left, right]);
        const curve = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => {
          const share = i / CURVE_POINTS;
          return `${i > 0 ? 'L' : 'M'}${x(valueAtShare(bucket, share, spread))} ${y(below + share * count)}`;
        });
        return (
          <>
            <text x={left} y={bottom + 17}>
              {from}
            </text>
            <text x={right} y={bottom + 17} textAnchor="end">
              {to}
            </text>
            <path className={classes.samples} d={curve.join('')} />
            <path
              className={classes.extension}
              d={`M${left} ${y(rank)}H${x(value)}M${x(value)} ${top - 4}V${bottom}`}
            />
            <circle className={classes.dot} cx={x(value)} cy={y(rank)} r={4} />
            <text
              className={classes.result}
              x={x(value) < (left + right) / 2 ? x(value) + 10 : left + 2}
              y={y(rank) + (x(value) < (left + right) / 2 ? 4 : 14)}
            >
              rank {formatFigure(rank)}
            </text>
            <PlotLabel className={classes.result} x={x(value)} y={top - 9} plot={plot} text={result} />
          </>
        );
      }}
    </Diagram>
  );
}
