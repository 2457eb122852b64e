import type { ReactNode } from 'react';
import { Bar } from '../Bar';
import { formatCount } from '../../../model/strings';
import { formatShare } from '../figures';
import classes from '../tables.module.css';

/** `isWeighed` adds the columns that `WeightCells` fill. */
export function LabelTable({ isWeighed, children }: { isWeighed: boolean; children: ReactNode }) {
  return (
    <table className={classes.table}>
      <thead>
        <tr>
          <th>Label</th>
          <th>Values</th>
          {isWeighed && <th>Series if dropped</th>}
          {isWeighed && <th>Saved</th>}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

interface RowProps {
  name: string;
  values: number | undefined;
  isOpen?: boolean;
  onOpen: () => void;
  children: ReactNode;
}

export function LabelRow({ name, values, isOpen, onOpen, children }: RowProps) {
  return (
    <tr>
      <th scope="row">
        <button type="button" className={classes.name} aria-pressed={isOpen} onClick={onOpen}>
          {name}
        </button>
      </th>
      <td>{values === undefined ? '…' : formatCount(values)}</td>
      {children}
    </tr>
  );
}

/** What would remain of `total` series without a label. */
export function WeightCells({ total, remaining }: { total: number; remaining: number | undefined }) {
  if (remaining === undefined) return <td colSpan={2}>…</td>;
  // On a server the two counts are taken apart, and series may have come in between.
  const saved = Math.max(total - remaining, 0);
  return (
    <>
      <td>{formatCount(remaining)}</td>
      <td>
        <span className={classes.share}>{formatShare(saved, total)}</span>
        <Bar part={saved} whole={total} />
      </td>
    </>
  );
}
