import type { ReactNode } from 'react';
import type { Cardinality } from '../../../metrics/cardinality';
import { formatCount } from '../../../model/text/strings';
import { formatPercentOf } from '../figures';
import classes from '../tables.module.css';

/** A share drawn beside its number, which says the same to a screen reader. */
export function Bar({ part, whole }: { part: number; whole: number }) {
  return (
    <span className={classes.bar} aria-hidden>
      {part > 0 && <span style={{ width: `${(100 * part) / whole}%` }} />}
    </span>
  );
}

/** `hasSavings` adds the columns that `SavingCells` fill. */
export function LabelTable({ hasSavings, children }: { hasSavings: boolean; children: ReactNode }) {
  return (
    <table className={classes.table}>
      <thead>
        <tr>
          <th>Label</th>
          <th>Values</th>
          {hasSavings && <th>Series if dropped</th>}
          {hasSavings && <th>Saved</th>}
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
        <button type="button" className={`truncate ${classes.name}`} aria-pressed={isOpen} onClick={onOpen}>
          {name}
        </button>
      </th>
      <td>{values === undefined ? '…' : formatCount(values)}</td>
      {children}
    </tr>
  );
}

/** What would remain without a label. */
export function SavingCells({ cardinality }: { cardinality: Cardinality | undefined }) {
  if (!cardinality) return <td colSpan={2}>…</td>;
  const { total, seriesWithout } = cardinality;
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
      <span className={`caption ${classes.share}`}>{formatPercentOf(part, whole)}</span>
      <Bar part={part} whole={whole} />
    </td>
  );
}
