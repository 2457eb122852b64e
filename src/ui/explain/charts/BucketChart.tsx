import type { CountedBucket } from '../../../explain/nodes/quantile';
import { formatFigure } from '../../../model/text/prose';
import { plural } from '../../../model/text/strings';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { axisFor, CHARACTER_WIDTH, Diagram, linearScale, PlotLabel } from './Diagram';
import classes from './Diagram.module.css';

interface Props {
  title: string;
  buckets: readonly CountedBucket[];
  /** The observations to colour, from one rank to another. */
  shaded: readonly [number, number];
  marks: readonly { readonly rank: number; readonly label: string }[];
  unit: Unit;
}

/** With the observations below each, and an empty bucket for each stretch that a sparse histogram skips. */
function laidOut(buckets: readonly CountedBucket[]): (CountedBucket & { below: number })[] {
  let below = 0;
  return buckets.flatMap((bucket, i) => {
    const own = { ...bucket, below };
    below += bucket.count;
    const skipped = i > 0 && buckets[i - 1].upper < bucket.lower;
    return skipped
      ? [{ lower: buckets[i - 1].upper, upper: bucket.lower, count: 0, below: own.below }, own]
      : own;
  });
}

/** A histogram's buckets at equal widths, coloured up to a rank. */
export function BucketChart({ title, buckets, shaded, marks, unit }: Props) {
  const bars = laidOut(buckets);
  const bounds = [...bars.slice(0, 1).map(({ lower }) => lower), ...bars.map(({ upper }) => upper)].map(
    (bound) => formatQuantity(bound, unit),
  );
  const shareOf = ({ below, count }: (typeof bars)[number], rank: number) =>
    Math.max(0, Math.min(1, (rank - below) / count)) || 0;
  const placeOf = (rank: number) => {
    const at = bars.findIndex(({ below, count }) => count > 0 && below + count >= rank);
    return at < 0 ? bars.findLastIndex(({ count }) => count > 0) + 1 : at + shareOf(bars[at], rank);
  };
  return (
    <Diagram
      label={`${plural(buckets.length, 'bucket')}${marks.map(({ label }) => `, marked at ${label}`).join('')}`}
      caption={title}
      axis={axisFor([0, ...bars.map(({ count }) => count)], 'none')}
      rightMargin={20}
    >
      {(plot) => {
        const { left, right, top, bottom, y } = plot;
        const x = linearScale([0, bars.length], [left, right]);
        const width = x(1) - x(0);
        const gap = width > 5 ? 0.5 : 0;
        const every = Math.ceil(
          (Math.max(...bounds.map(({ length }) => length)) * CHARACTER_WIDTH + 8) / width,
        );
        return (
          <>
            {bars.map((bar, i) => {
              if (!(bar.count > 0 && bar.count < Infinity)) return null;
              const box = { y: Math.min(y(bar.count), y(0) - 1), height: Math.max(y(0) - y(bar.count), 1) };
              const [from, to] = shaded.map((rank) => shareOf(bar, rank) * (width - 2 * gap));
              return (
                <g key={i}>
                  <title>{`${bounds[i]} to ${bounds[i + 1]}: ${formatFigure(bar.count)}`}</title>
                  <rect className={classes.bar} x={x(i) + gap} width={width - 2 * gap} {...box} />
                  <rect
                    className={classes.shadedBar}
                    x={x(i) + gap + from}
                    width={Math.max(to - from, 0)}
                    {...box}
                  />
                </g>
              );
            })}
            {bounds.map(
              (bound, i) =>
                i % every === 0 && (
                  <g key={i} transform={`translate(${x(i)} ${bottom})`}>
                    <path className={classes.edge} d="M0 0v4" />
                    <text y={17} textAnchor="middle">
                      {bound}
                    </text>
                  </g>
                ),
            )}
            {marks.map(({ rank, label }, i) => (
              <g key={i}>
                <path className={classes.extension} d={`M${x(placeOf(rank))} ${top - 4}V${bottom}`} />
                <PlotLabel
                  className={classes.result}
                  x={x(placeOf(rank))}
                  y={top - 9}
                  plot={plot}
                  text={label}
                />
              </g>
            ))}
          </>
        );
      }}
    </Diagram>
  );
}
