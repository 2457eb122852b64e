import type { Timing } from '../../explain/evaluation-time';
import { formatCount } from '../../model/text/strings';
import type { TimeZone } from '../shared/settings';
import { formatClock } from '../shared/time/clock-text';

/** Why a subexpression inside a subquery is shown at another time than the panel's. */
export function describeStep({ time, steps = 0 }: Omit<Timing, 'shift'>, zone: TimeZone): string {
  const clock = formatClock(time, zone);
  if (steps === 0)
    return `The subquery around this subexpression has no step in its window, so it never evaluates it. Shown at ${clock}.`;
  const which = steps === 1 ? 'the only step' : `the last of the ${formatCount(steps)} steps`;
  return `Shown at ${clock}, ${which} of the subquery around it.`;
}
