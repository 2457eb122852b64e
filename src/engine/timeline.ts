import { QueryError } from '../model/query-error';
import { MAX_DURATION, SECOND } from '../model/time/duration';
import type { StepGrid } from '../model/time/time';
import type { DurationExpr, TimeModifiers } from '../promql/ast';
import { durationMilliseconds, durationSeconds } from '../promql/durations';

/** `count` times, `step` apart. With `@` the step is 0: every evaluation reads the same time. */
export interface Timeline {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

export function timeAt({ start, step }: Timeline, index: number): number {
  return start + index * step;
}

export function lastTime(timeline: Timeline): number {
  return timeAt(timeline, timeline.count - 1);
}

/** Even where `min_of` would hide the infinity. */
function refuseZeroDivisor(duration: DurationExpr, grid: StepGrid): void {
  if (duration.kind === 'negate') refuseZeroDivisor(duration.operand, grid);
  if (duration.kind !== 'binary') return;
  const { op, left, right } = duration;
  for (const operand of [left, right]) refuseZeroDivisor(operand, grid);
  if ((op === '/' || op === '%') && durationSeconds(right, grid) === 0) {
    throw new QueryError('invalid', `${op === '/' ? 'division' : 'modulo'} by zero`, duration);
  }
}

function checkedMilliseconds(duration: DurationExpr, grid: StepGrid, mustBePositive: boolean): number {
  refuseZeroDivisor(duration, grid);
  const seconds = durationSeconds(duration, grid);
  const refuse = (reason: string) => new QueryError('invalid', `duration ${reason}`, duration);
  if (!Number.isFinite(seconds)) throw refuse('is NaN or infinite');
  if (mustBePositive && seconds <= 0) throw refuse('must be greater than 0');
  if (Math.abs(seconds * SECOND) > MAX_DURATION) throw refuse('is out of range');
  return durationMilliseconds(duration, grid);
}

/** A range or a subquery's step. */
export function lengthOf(duration: DurationExpr, grid: StepGrid): number {
  return checkedMilliseconds(duration, grid, true);
}

export function offsetOf({ offset }: TimeModifiers, grid: StepGrid): number {
  return offset ? checkedMilliseconds(offset, grid, false) : 0;
}

/** The times that a selector or subquery reads, once its `@` and `offset` are applied. */
export function shifted(modifiers: TimeModifiers, timeline: Timeline, grid: StepGrid): Timeline {
  const { at } = modifiers;
  const start = at === undefined ? timeline.start : typeof at === 'number' ? at : grid[at];
  return {
    start: start - offsetOf(modifiers, grid),
    step: at === undefined ? timeline.step : 0,
    count: timeline.count,
  };
}
