import { useTimeZone } from '../../shared/settings';
import { formatClock } from '../../shared/time/clock-text';
import type { ResultState } from '../requests/read-result';
import { describeStep } from '../step-text';
import classes from './Result.module.css';

/** Says so when a subquery makes the result that of another time than the controls show. */
export function SubqueryNote({ state: { part, overTime, grid } }: { state: ResultState }) {
  const zone = useTimeZone();
  if (part?.steps === undefined || (overTime && part.shift === 0)) return null;
  return (
    <p className={classes.when}>
      {overTime
        ? `Shown up to ${formatClock(grid.end, zone)}, where the subquery’s window ends.`
        : describeStep(part, zone)}
    </p>
  );
}
