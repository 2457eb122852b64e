import { DAY, SECOND } from '../../model/time/duration';
import { scalarToVector } from './conversions';
import { familyOf, type FunctionFamily } from './definition';
import { mapFloats } from './math';
import { stepSeconds } from './time';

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
