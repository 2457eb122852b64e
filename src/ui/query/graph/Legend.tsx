import { memo, useId, useState, type KeyboardEvent, type UIEvent } from 'react';
import type { GridSeries } from '../../../model/results';
import type { Unit } from '../../../model/text/units';
import { colorOf } from '../../graph/paint';
import { extentOf, heightsOf, valueAt } from '../../graph/plotted-series';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { Quantity } from '../../shared/Quantity';
import { SeriesName } from '../../shared/SeriesName';
import classes from './GraphView.module.css';

interface Props {
  series: readonly GridSeries[];
  /** The series to list, by index. */
  listed: readonly number[];
  /** Those that are drawn. */
  shown: ReadonlySet<number>;
  unit: Unit;
  onRaise: (number: number | undefined) => void;
  /** `alone` shows only that series; otherwise it is switched on or off. */
  onPick: (number: number, alone: boolean) => void;
}

/** Rows are added as the list is scrolled, so thousands of series cost nothing until someone looks. */
const ROWS_AT_A_TIME = 40;

const Entry = memo(function Entry({ series, unit }: { series: GridSeries; unit: Unit }) {
  const [least, greatest] = extentOf([heightsOf(series)]) ?? [];
  const last = valueAt(series, series.present.lastIndexOf(1));
  return (
    <>
      <span className={classes.name}>
        <SeriesName labels={series.labels} />
      </span>
      {[least, greatest, last].map((value, i) => (
        <span key={i} className={classes.figure}>
          {' '}
          {value === undefined ? '–' : <Quantity value={value} unit={unit} />}
        </span>
      ))}
    </>
  );
});

/** The graph's series, as a list with one tab stop. */
export function Legend({ series, listed, shown, unit, onRaise, onPick }: Props) {
  const theme = useChartTheme();
  const id = useId();
  const [rowCount, setRowCount] = useState(ROWS_AT_A_TIME);
  const rows = listed.slice(0, rowCount);
  const [cursor, setCursor] = useState(0);
  const active = Math.min(cursor, rows.length - 1);

  const onScroll = ({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: UIEvent) => {
    if (scrollHeight - scrollTop < 3 * clientHeight) setRowCount(rows.length + ROWS_AT_A_TIME);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const { key } = event;
    const moves = new Map([
      ['ArrowDown', Math.min(active + 1, rows.length - 1)],
      ['ArrowUp', Math.max(active - 1, 0)],
      ['Home', 0],
      ['End', rows.length - 1],
    ]);
    const next = moves.get(key);
    if (next === undefined && key !== 'Enter' && key !== ' ') return;
    event.preventDefault();
    if (next === undefined) return onPick(rows[active], key === 'Enter');
    setCursor(next);
    onRaise(rows[next]);
    event.currentTarget.children[next].scrollIntoView({ block: 'nearest' });
  };

  return (
    <div className={classes.legend}>
      <div className={classes.captions} aria-hidden>
        <span className={classes.name}>Click a series to see it alone; Shift-click to add or remove it</span>
        {['Min', 'Max', 'Last'].map((caption) => (
          <span key={caption} className={classes.figure}>
            {caption}
          </span>
        ))}
      </div>
      <div
        className={classes.rows}
        role="listbox"
        aria-label="Legend, with each series’ least, greatest and last value"
        aria-multiselectable
        aria-activedescendant={`${id}${active}`}
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
        onMouseLeave={() => onRaise(undefined)}
        onBlur={() => onRaise(undefined)}
      >
        {rows.map((number, index) => (
          <div
            key={number}
            id={`${id}${index}`}
            className={classes.row}
            role="option"
            aria-selected={shown.has(number)}
            aria-posinset={index + 1}
            aria-setsize={listed.length}
            data-active={index === active || undefined}
            onMouseEnter={() => onRaise(number)}
            onClick={({ shiftKey, ctrlKey, metaKey }) => {
              setCursor(index);
              onPick(number, !shiftKey && !ctrlKey && !metaKey);
            }}
          >
            <span className={classes.swatch} style={{ color: colorOf(number, theme) }} />
            <Entry series={series[number]} unit={unit} />
          </div>
        ))}
      </div>
    </div>
  );
}
