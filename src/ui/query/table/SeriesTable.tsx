import { VisuallyHidden } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useLayoutEffect, useMemo, useRef, useState, type RefObject } from 'react';
import { formatSeries, getLabel } from '../../../model/labels/labels';
import type { QueryResult } from '../../../model/results';
import { revealed } from '../../../model/text/strings';
import { CopyIcon } from '../../shared/CopyIcon';
import { SeriesName } from '../../shared/SeriesName';
import { hasHistograms, type ResultSeries } from '../result/series';
import { labelColumns, layOut, type Column } from './layout';
import { nextSort, VALUE_KEY } from './sorting';
import classes from './Table.module.css';
import { ValueCell, type ValueStyle } from './ValueCell';

/** An element's outer width, known before it is first painted. */
function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const { current } = element;
    if (!current) return undefined;
    const measure = () => setWidth(current.offsetWidth);
    const observer = new ResizeObserver(measure);
    observer.observe(current);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return width;
}

interface Props {
  result: QueryResult;
  series: readonly ResultSeries[];
  order: readonly number[];
  sort: string;
  style: ValueStyle;
  onSort: (sort: string) => void;
}

const ROW_HEIGHT = 29;
const TIME_WIDTH = 170;
const COPY_WIDTH = 28;
const SCROLLBAR_WIDTH = 16;
/** With less room than this for its labels, the table scrolls sideways. */
const MIN_ROOM = 200;

function valueWidth(result: QueryResult, exact: boolean): number {
  const width = hasHistograms(result) || result.type === 'string' ? 330 : exact ? 190 : 100;
  return result.type === 'matrix' ? width + TIME_WIDTH : width;
}

function Heading({ column, sort, onSort }: Pick<Props, 'sort' | 'onSort'> & { column: Column }) {
  const { key, title } = column;
  const direction = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
  const Arrow = direction === 'ascending' ? IconArrowUp : IconArrowDown;
  return (
    <th scope="col" aria-sort={direction} className={key === VALUE_KEY ? classes.value : undefined}>
      <button type="button" onClick={() => onSort(nextSort(sort, key))}>
        {title}
        {direction && <Arrow size={13} aria-hidden />}
      </button>
    </th>
  );
}

/** Only the rows in view exist. */
export function SeriesTable({ result, series, order, sort, style, onSort }: Props) {
  const allColumns = useMemo(() => labelColumns(series), [series]);
  const lastWidth = useMemo(() => valueWidth(result, style.exact), [result, style.exact]);
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: order.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    useFlushSync: false,
  });
  const items = rows.getVirtualItems();
  const taken = lastWidth + COPY_WIDTH;
  const { columns, shared } = layOut(allColumns, useWidth(scroller) - taken - SCROLLBAR_WIDTH);
  return (
    <>
      {shared.length > 0 && (
        <p className={classes.shared}>
          <span className="dim">In every row</span> <SeriesName labels={shared} />
        </p>
      )}
      <div ref={scroller} className={classes.scroller} tabIndex={0} role="group" aria-label="Rows">
        <table
          className={classes.table}
          style={{ minWidth: taken + MIN_ROOM }}
          aria-label="Series"
          aria-rowcount={order.length + 1}
        >
          <colgroup>
            {columns.map((column, i) => (
              <col key={column.key} width={i + 1 < columns.length ? column.width : undefined} />
            ))}
            <col width={COPY_WIDTH} />
            <col width={lastWidth} />
          </colgroup>
          <thead>
            <tr aria-rowindex={1}>
              {columns.map((column) => (
                <Heading key={column.key} {...{ column, sort, onSort }} />
              ))}
              <th scope="col">
                <VisuallyHidden>Copy</VisuallyHidden>
              </th>
              <Heading column={{ key: VALUE_KEY, title: 'Value' }} {...{ sort, onSort }} />
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden style={{ height: items[0]?.start ?? 0 }} />
            {items.map(({ index }) => {
              const one = series[order[index]];
              return (
                <tr key={order[index]} ref={rows.measureElement} data-index={index} aria-rowindex={index + 2}>
                  {columns.map(({ key, label }) => (
                    <td key={key} className={classes.label}>
                      {label === undefined ? (
                        <SeriesName labels={one.labels} />
                      ) : (
                        revealed(getLabel(one.labels, label))
                      )}
                    </td>
                  ))}
                  <td className={classes.copy}>
                    {one.labels.length > 0 && (
                      <CopyIcon text={formatSeries(one.labels)} what="as a selector" />
                    )}
                  </td>
                  <td className={classes.value}>
                    <ValueCell series={one} ranged={result.type === 'matrix'} style={style} />
                  </td>
                </tr>
              );
            })}
            <tr aria-hidden style={{ height: rows.getTotalSize() - (items.at(-1)?.end ?? 0) }} />
          </tbody>
        </table>
      </div>
    </>
  );
}
