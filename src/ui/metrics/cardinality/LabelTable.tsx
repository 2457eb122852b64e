import type { ReactNode } from 'react';
import { formatCount } from '../../../model/text/strings';
import { Bar } from '../Bar';
import { formatPercentOf } from '../figures';
import classes from '../tables.module.css';
import type { Weighing } from './use-counts';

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

/** What would remain without a label. */
export function WeightCells({ weighing }: { weighing: Weighing | undefined }) {
  if (!weighing) return <td colSpan={2}>…</td>;
  const { total, seriesWithout } = weighing;
  return (
    <>
      <td>{formatCount(seriesWithout)}</td>
      <ShareCell part={total - seriesWithout} whole={total} />
    </>
  );
}

export function ShareCell({ part, whole }: { part: number; whole: number }) {
  return (
    <td>
      <span className={classes.share}>{formatPercentOf(part, whole)}</span>
      <Bar part={part} whole={whole} />
    </td>
  );
}
