import { IconHistory } from '@tabler/icons-react';
import { useTimeZone } from '../../shared/settings';
import { formatClock } from '../../shared/time/clock-text';
import { describeStep } from '../step-text';
import classes from './Tree.module.css';

/** On a row inside a subquery: the time that its figures are of. */
export function StepNote({ time, steps }: { time: number; steps: number | undefined }) {
  const zone = useTimeZone();
  return (
    <span className={classes.step} title={describeStep({ time, steps }, zone)}>
      <IconHistory size={12} aria-hidden />
      {steps === 0 ? 'unused: the subquery has no step' : `at ${formatClock(time, zone)}`}
    </span>
  );
}
