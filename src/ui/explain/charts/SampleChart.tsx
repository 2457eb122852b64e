import type { RateCalculation } from '../../../model/math/extrapolation';
import { formatFigure } from '../../../model/text/prose';
import { plural } from '../../../model/text/strings';
import { formatQuantity, type Unit } from '../../../model/text/units';
import { DAY, SECOND } from '../../../model/time/duration';
import type { TimeRange } from '../../../model/time/time';
import { useTimeZone } from '../../shared/settings';
import { formatClock } from '../../shared/time/clock-text';
import { axisFor, Diagram, Key, linearScale, PlotLabel, type Plot, type Scale } from './Diagram';
import classes from './Diagram.module.css';

interface Props {
  times: Float64Array;
  values: readonly number[];
  range: TimeRange;
  unit: Unit;
  calculation?: RateCalculation;
  /** How many of the last samples count, when not all do. */
  used?: number;
  /** A result to draw across the window. */
  level?: number;
}

type Point = readonly [time: number, value: number];

const MAX_DOTS = 150;
const MAX_RESETS_LABELLED = 3;

function path(points: readonly Point[], x: Scale, y: Scale): string {
  const drawn = points.map(([, value]) => Number.isFinite(value));
  return points
    .map(([time, value], i) => (drawn[i] ? `${drawn[i - 1] ? 'L' : 'M'}${x(time)} ${y(value)}` : ''))
    .join('');
}

/** The samples as they would be had the counter never been reset. */
function withoutResets(points: readonly Point[], resets: readonly number[]): Point[] {
  const follows = new Set(resets);
  let carried = 0;
  return points.map(([time, value], i) => [time, value + (carried += follows.has(i) ? points[i - 1][1] : 0)]);
}

/** The line through the first and last samples: its extended start, those two, and its extended end. */
function extendedLine(points: readonly Point[], { change, sampled, start, end }: RateCalculation): Point[] {
  const [[firstTime, first], [lastTime]] = [points[0], points[points.length - 1]];
  const slope = change / sampled;
  return [
    [firstTime - start.extension * SECOND, first - slope * start.extension],
    [firstTime, first],
    [lastTime, first + change],
    [lastTime + end.extension * SECOND, first + change + slope * end.extension],
  ];
}

function Extrapolation({
  line,
  change,
  x,
  plot: { y, right },
}: {
  line: Point[];
  change: number;
  x: Scale;
  plot: Plot;
}) {
  const [from, to] = [y(line[0][1]), y(line[3][1])];
  return (
    <>
      <path className={classes.fit} d={path(line.slice(1, 3), x, y)} />
      <path className={classes.extension} d={path(line.slice(0, 2), x, y) + path(line.slice(2), x, y)} />
      <path className={classes.bracket} d={`M${right + 4} ${from}h4V${to}h-4`} />
      <text className={classes.result} x={right + 13} y={(from + to) / 2} dy="0.32em">
        {change > 0 && '+'}
        {formatQuantity(change, 'none', 4)}
      </text>
    </>
  );
}

/** The samples of one series in a window, with resets and the extrapolated line where a function uses them. */
export function SampleChart({ times, values, range, unit, calculation, used = values.length, level }: Props) {
  const zone = useTimeZone();
  const points = values.map((value, i): Point => [times[i], value]);
  const resets = calculation?.resets ?? [];
  const corrected = resets.length > 0 ? withoutResets(points, resets).slice(resets[0] - 1) : [];
  const line =
    calculation && Number.isFinite(calculation.extrapolated) ? extendedLine(points, calculation) : undefined;
  const axis = axisFor(
    [...points, ...corrected, ...(line ?? [])].map(([, value]) => value).concat(level ?? []),
    unit,
  );
  const clockAt = (time: number) => formatClock(time, zone).slice(range.end - range.start < DAY ? 11 : 0, 19);
  const caption = (
    <>
      <Key look={classes.samples}>Samples</Key>
      {corrected.length > 0 && <Key look={classes.corrected}>With resets added back</Key>}
      {line && <Key look={classes.fit}>First to last</Key>}
      {line && <Key look={classes.extension}>Extrapolated</Key>}
      {level !== undefined && <Key look={classes.extension}>Result</Key>}
    </>
  );
  const label = `${plural(values.length, 'sample')} in the window${calculation ? `, ${plural(resets.length, 'reset')}, extrapolated to a change of ${formatFigure(calculation.extrapolated)}` : ''}`;
  return (
    <Diagram {...{ label, caption, axis }} rightMargin={line ? 68 : 12}>
      {(plot) => {
        const { left, right, top, bottom, y } = plot;
        const x = linearScale([range.start, range.end], [left, right]);
        return (
          <>
            <path
              className={classes.edge}
              d={`M${left} ${top - 6}V${bottom + 6}M${right} ${top - 6}V${bottom + 6}`}
            />
            <text x={left} y={bottom + 19}>
              {clockAt(range.start)}
            </text>
            <text x={right} y={bottom + 19} textAnchor="end">
              {clockAt(range.end)}
            </text>
            {resets.map((i) => (
              <g key={i}>
                <path className={classes.reset} d={`M${x(times[i])} ${top - 4}V${bottom}`} />
                {resets.length <= MAX_RESETS_LABELLED && (
                  <PlotLabel
                    className={classes.resetText}
                    x={x(times[i])}
                    y={top - 9}
                    plot={plot}
                    text="reset"
                  />
                )}
              </g>
            ))}
            <path className={classes.samples} d={path(points, x, y)} />
            <path className={classes.corrected} d={path(corrected, x, y)} />
            {line && calculation && (
              <Extrapolation {...{ line, x, plot }} change={calculation.extrapolated} />
            )}
            {level !== undefined && Number.isFinite(level) && (
              <path className={classes.extension} d={`M${left} ${y(level)}H${right}`} />
            )}
            {points.map(([time, value], i) => {
              const counts = i >= points.length - used;
              if (!Number.isFinite(value) || (points.length > MAX_DOTS && i < points.length - 2)) return null;
              return (
                <circle
                  key={i}
                  className={counts ? classes.dot : classes.unusedDot}
                  cx={x(time)}
                  cy={y(value)}
                  r={counts && used < points.length ? 4 : 2.5}
                >
                  <title>{`${formatClock(time, zone)}: ${formatFigure(value)}`}</title>
                </circle>
              );
            })}
          </>
        );
      }}
    </Diagram>
  );
}
