import { useVirtualizer } from '@tanstack/react-virtual';
import { useId, useRef, useState, type KeyboardEvent } from 'react';
import type { GridSeries } from '../../../model/results';
import type { Unit } from '../../../model/units';
import { useChartTheme } from '../../shared/chart/chart-theme';
import { Quantity } from '../../shared/Quantity';
import { SeriesName } from '../../shared/SeriesName';
import classes from './GraphView.module.css';
import { colorOf } from './paint';
import { extentOf, heightsOf, valueAt } from './traces';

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

const ROW_HEIGHT = 24;

function Figures({ series, unit }: { series: GridSeries; unit: Unit }) {
  const [least, greatest] = extentOf([heightsOf(series)]) ?? [];
  const last = valueAt(series, series.present.lastIndexOf(1));
  return [least, greatest, last].map((value, i) => (
    <span key={i} className={classes.figure}>
      {' '}
      {value === undefined ? '–' : <Quantity value={value} unit={unit} />}
    </span>
  ));
}

/** A virtual list of the graph's series, with one tab stop. */
export function Legend({ series, listed, shown, unit, onRaise, onPick }: Props) {
  const theme = useChartTheme();
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState(0);
  const active = Math.min(cursor, listed.length - 1);
  const rows = useVirtualizer({
    count: listed.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
    useFlushSync: false,
  });
  const items = rows.getVirtualItems();

  const onKeyDown = (event: KeyboardEvent) => {
    const { key } = event;
    const moves = new Map([
      ['ArrowDown', Math.min(active + 1, listed.length - 1)],
      ['ArrowUp', Math.max(active - 1, 0)],
      ['Home', 0],
      ['End', listed.length - 1],
    ]);
    const next = moves.get(key);
    if (next === undefined && key !== 'Enter' && key !== ' ') return;
    event.preventDefault();
    if (next === undefined) return onPick(listed[active], key === 'Enter');
    setCursor(next);
    onRaise(listed[next]);
    rows.scrollToIndex(next);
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
        ref={scroller}
        className={classes.rows}
        role="listbox"
        aria-label="Legend, with each series’ least, greatest and last value"
        aria-multiselectable
        aria-activedescendant={items.some(({ index }) => index === active) ? `${id}${active}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onMouseLeave={() => onRaise(undefined)}
        onBlur={() => onRaise(undefined)}
      >
        <div style={{ height: rows.getTotalSize(), paddingTop: items[0]?.start }} role="presentation">
          {items.map(({ index }) => {
            const number = listed[index];
            return (
              <div
                key={number}
                ref={rows.measureElement}
                id={`${id}${index}`}
                className={classes.row}
                role="option"
                aria-selected={shown.has(number)}
                aria-posinset={index + 1}
                aria-setsize={listed.length}
                data-index={index}
                data-active={index === active || undefined}
                onMouseEnter={() => onRaise(number)}
                onClick={({ shiftKey, ctrlKey, metaKey }) => {
                  setCursor(index);
                  onPick(number, !shiftKey && !ctrlKey && !metaKey);
                }}
              >
                <span className={classes.swatch} style={{ color: colorOf(number, theme) }} />
                <span className={classes.name}>
                  <SeriesName labels={series[number].labels} />
                </span>
                <Figures series={series[number]} unit={unit} />
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
