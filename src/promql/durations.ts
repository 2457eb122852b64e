import { power } from '../model/math/power';
import { SECOND } from '../model/time/duration';
import type { StepGrid } from '../model/time/time';
import type { DurationExpr, DurationOperator } from './ast';

const OPERATIONS: Readonly<Record<DurationOperator, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '^': power,
  min_of: Math.min,
  max_of: Math.max,
};

/**
 * A duration's value in seconds. Without a grid the query is an instant one, where `step()` and `range()` are 0.
 * The caller checks the result: it may be negative, infinite or NaN.
 */
export function durationSeconds(duration: DurationExpr, grid?: StepGrid): number {
  switch (duration.kind) {
    case 'literal':
      return duration.seconds;
    case 'step':
      return grid ? grid.step / SECOND : 0;
    case 'range':
      return grid ? (grid.end - grid.start) / SECOND : 0;
    case 'negate':
      return -durationSeconds(duration.operand, grid);
    case 'binary':
      return OPERATIONS[duration.op](
        durationSeconds(duration.left, grid),
        durationSeconds(duration.right, grid),
      );
  }
}

/** A duration in whole milliseconds, as a window, an offset or a step uses it. */
export function durationMilliseconds(duration: DurationExpr, grid?: StepGrid): number {
  const seconds = durationSeconds(duration, grid);
  // A literal such as `1001ms` is a shade under 1.001 s as a float, and must not lose a millisecond.
  return Math.trunc(duration.kind === 'literal' ? Math.round(seconds * 1e9) / 1e6 : seconds * SECOND);
}
