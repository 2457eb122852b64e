import classes from './tables.module.css';

/** A share drawn beside its number, which says the same to a screen reader. */
export function Bar({ part, whole }: { part: number; whole: number }) {
  return (
    <span className={classes.bar} aria-hidden>
      {part > 0 && <span style={{ width: `${(100 * part) / whole}%` }} />}
    </span>
  );
}
