import { formatLabels, labelEntries } from '../../model/labels/labels';
import { formatFloat } from '../../model/text/numbers';
import { formatQuantity, type Unit } from '../../model/text/units';
import type { StepGrid } from '../../model/time/time';
import { useChartTheme } from '../shared/chart/chart-theme';
import { CopyIcon } from '../shared/CopyIcon';
import { SeriesName } from '../shared/SeriesName';
import { useTimeZone } from '../shared/settings';
import { formatClock } from '../shared/time/clock-text';
import type { Cursor } from './cursor';
import { colorOf } from './paint';
import { valueAt } from './plotted-series';
import classes from './TimeGraph.module.css';
import type { PlotArea } from './use-axes';

interface Props {
  cursor: Cursor;
  area: PlotArea;
  grid: StepGrid;
  unit: Unit;
  /** It stays when the pointer moves, so that its text can be copied. */
  pinned: boolean;
}

const GAP = 12;

function pointAt(cursor: Cursor, { start, step }: StepGrid) {
  if (cursor.kind === 'exemplar') {
    const { time, value, seriesLabels } = cursor.exemplar;
    return { time, value, height: value, labels: seriesLabels };
  }
  const { series, tops } = cursor.line;
  const value = valueAt(series, cursor.step) ?? NaN;
  return { time: start + cursor.step * step, value, height: tops[cursor.step], labels: series.labels };
}

/** The cursor's mark on the plot and what it reads there. */
export function CursorTip({ cursor, area, grid, unit, pinned }: Props) {
  const theme = useChartTheme();
  const zone = useTimeZone();
  const { time, value, height, labels } = pointAt(cursor, grid);
  const [x, y] = [area.x(time), Math.min(area.y(height), area.height)];
  const color = cursor.kind === 'point' ? colorOf(cursor.line.number, theme) : theme.text;
  const place = {
    ...(x > area.width / 2 ? { right: area.width - x + GAP } : { left: x + GAP }),
    ...(y > area.height / 2 ? { bottom: area.height - y + GAP } : { top: y + GAP }),
  };
  const [spoken, exact] = [formatQuantity(value, unit), formatFloat(value)];
  return (
    <>
      <span className={classes.crosshair} style={{ left: x }} />
      <span className={classes.dot} style={{ left: x, top: y, background: color }} />
      <div className={classes.tip} style={place} role="tooltip" data-pinned={pinned || undefined}>
        <div className={`cluster ${classes.entry}`}>
          <strong>{spoken}</strong> {exact !== spoken && <span className="dim">{exact} </span>}
          {pinned && <CopyIcon text={exact} what="value" />}
        </div>
        <div>
          <SeriesName labels={labels} />
        </div>
        {cursor.kind === 'exemplar' && (
          <div role="group" aria-label={`Exemplar ${formatLabels(cursor.exemplar.labels)}`}>
            {labelEntries(cursor.exemplar.labels).map(([name, text]) => (
              <div key={name} className={`cluster ${classes.entry}`}>
                <code>
                  {name}: {text}
                </code>
                {pinned && <CopyIcon text={text} what={name} />}
              </div>
            ))}
          </div>
        )}
        <div className="dim">
          {formatClock(time, zone)}
          {zone === 'utc' && ' UTC'}
          {!pinned && ' · click to hold'}
        </div>
      </div>
    </>
  );
}
