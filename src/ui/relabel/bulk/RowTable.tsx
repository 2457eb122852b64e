import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type MouseEvent, type ReactNode } from 'react';
import { formatCount } from '../../../model/text/strings';
import classes from './bulk.module.css';

const ROW_HEIGHT = 28;

export interface Column<Row> {
  readonly title: string;
  /** A CSS width; a column without one takes what is left. */
  readonly width?: string;
  readonly numeric?: boolean;
  /** Left out on a narrow screen. */
  readonly minor?: boolean;
  cell(row: Row): ReactNode;
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  /** The first one holds the button that opens the row. */
  columns: readonly Column<Row>[];
  onOpen: (row: Row) => void;
  /** Said in place of rows. */
  empty?: string;
  className?: string;
}

export function count(value: number): ReactNode {
  return value === 0 ? <span className="dim">0</span> : formatCount(value);
}

/** A table of any length whose rows open their steps. Only the rows in sight are drawn. */
export function RowTable<Row>({ label, rows, columns, onOpen, empty, className = classes.list }: Props<Row>) {
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  const shown = virtual.getVirtualItems();
  const margins = {
    paddingTop: shown.at(0)?.start ?? 0,
    paddingBottom: virtual.getTotalSize() - (shown.at(-1)?.end ?? 0),
  };
  const open = (row: Row) => (event: MouseEvent) => {
    if (!(event.target as Element).closest('label, input')) onOpen(row);
  };
  return (
    <div ref={scroller} className={`${classes.table} ${className}`}>
      <table aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map(({ title, width, numeric, minor }) => (
              <th key={title} style={{ width }} data-numeric={numeric} data-minor={minor}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden style={{ height: margins.paddingTop }} />
          {shown.map(({ index }) => (
            <tr
              key={index}
              aria-rowindex={index + 2}
              style={{ height: ROW_HEIGHT }}
              onClick={open(rows[index])}
            >
              {columns.map(({ title, numeric, minor, cell }, i) => (
                <td key={title} data-numeric={numeric} data-minor={minor}>
                  {i === 0 ? <button type="button">{cell(rows[index])}</button> : cell(rows[index])}
                </td>
              ))}
            </tr>
          ))}
          <tr aria-hidden style={{ height: margins.paddingBottom }} />
        </tbody>
      </table>
      {rows.length === 0 && <p className={classes.empty}>{empty}</p>}
    </div>
  );
}
