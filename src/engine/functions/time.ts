import { DAY, SECOND } from '../../model/time/duration';
import type { StepGrid } from '../../model/time/time';
import { withoutParens } from '../../promql/walk';
import { constantScalar, vectorOf, type Context, type Scalar } from '../context';
import { selectTimes } from '../selectors/select';
import { timeAt } from '../timeline';
import { dropNames } from '../vectors/names';
import { mapRows } from '../vectors/vector';
import { scalarToVector } from './conversions';
import { familyOf, type FunctionDefinition, type FunctionFamily } from './definition';
import { mapFloats } from './math';

function stepSeconds({ budget, timeline }: Context): Scalar {
  const seconds = budget.floats(timeline.count);
  for (let step = 0; step < seconds.length; step++) seconds[step] = timeAt(timeline, step) / SECOND;
  return seconds;
}

/** Only a selector's samples have times of their own. Any other has the evaluation time, and no start time. */
function sampleTimes(column: 'times' | 'startTimes'): FunctionDefinition {
  return async (call, context) => {
    const argument = withoutParens(call.args[0]);
    if (argument.kind === 'vectorSelector' && (column === 'times' || context.options.startTimestamps)) {
      return dropNames(await selectTimes(argument, column, context), call, context);
    }
    const seconds = column === 'times' ? stepSeconds(context) : undefined;
    const timed = mapRows(await vectorOf(argument, context), context, (row, _, from, to) => {
      for (let step = from; step < to; step++) if (row.present[step] !== 0) row.set(step, seconds?.[step]);
    });
    return dropNames(timed, call, context);
  };
}

const OF_THE_QUERY: Record<string, (grid: StepGrid) => number> = {
  start: ({ start }) => start,
  end: ({ end }) => end,
  range: ({ start, end }) => end - start,
  step: ({ start, end, step }) => (start === end ? 0 : step),
};

export const TIME_FUNCTIONS: FunctionFamily = {
  ...familyOf(OF_THE_QUERY, (read) => (_, context) => constantScalar(read(context.grid) / SECOND, context)),
  time: (_, context) => stepSeconds(context),
  timestamp: sampleTimes('times'),
  start_timestamp: sampleTimes('startTimes'),
};

/** The calendar repeats, weekdays included, every 400 years. That reaches times beyond JavaScript's dates. */
const CYCLE_SECONDS = (146_097 * DAY) / SECOND;
/** Where Go lands, on x86, with NaN or a number that does not fit 64 bits. */
const OVERFLOWED_SECONDS = 2 ** 63;

type Field = (date: Date, yearsSkipped: number) => number;

function readField(field: Field, value: number): number {
  const seconds = Math.abs(value) < OVERFLOWED_SECONDS ? Math.trunc(value) : OVERFLOWED_SECONDS;
  const rest = seconds % CYCLE_SECONDS;
  return field(new Date(rest * SECOND), 400 * Math.round((seconds - rest) / CYCLE_SECONDS));
}

const FIELDS: Record<string, Field> = {
  minute: (date) => date.getUTCMinutes(),
  hour: (date) => date.getUTCHours(),
  day_of_week: (date) => date.getUTCDay(),
  day_of_month: (date) => date.getUTCDate(),
  day_of_year: (date) => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY) + 1,
  days_in_month: (date) => new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate(),
  month: (date) => date.getUTCMonth() + 1,
  year: (date, yearsSkipped) => date.getUTCFullYear() + yearsSkipped,
};

/** With no argument, each is of the evaluation time. */
export const CALENDAR_FUNCTIONS: FunctionFamily = familyOf(FIELDS, (field) => (call, context) => {
  const read = (seconds: number) => readField(field, seconds);
  if (call.args.length > 0) return mapFloats(read, call, context);
  return scalarToVector(stepSeconds(context).map(read), context);
});
