import { SECOND } from '../../model/time/duration';
import type { ReadContext } from '../context';

const MILLISECONDS_IN = { seconds: SECOND, milliseconds: 1, microseconds: 1e-3, nanoseconds: 1e-6 };
type TimeUnit = keyof typeof MILLISECONDS_IN;

/** The years 1985 to 3554, in milliseconds. The range spans less than a factor of 1,000, so only one unit can fit. */
const PLAUSIBLE = { from: 5e11, to: 5e13 };

function plausibleUnit(timestamp: number): TimeUnit | undefined {
  return (Object.keys(MILLISECONDS_IN) as TimeUnit[]).find((unit) => {
    const time = timestamp * MILLISECONDS_IN[unit];
    return time >= PLAUSIBLE.from && time < PLAUSIBLE.to;
  });
}

/** The median of a spread of them, so that one wild timestamp does not decide for the rest. */
function typical(times: Float64Array): number | undefined {
  const stride = Math.ceil(times.length / 1_000);
  const spread: number[] = [];
  for (let i = 0; i < times.length; i += stride) if (times[i] > 0) spread.push(times[i]);
  return spread.sort((a, b) => a - b)[spread.length >> 1];
}

/** Turns the timestamps of a text exposition, which were stored as written, into milliseconds. */
export function settleTimestamps(context: ReadContext): void {
  const { batch, diagnostics } = context;
  const times = batch.times.subarray(0, batch.length);
  let [lowest, highest] = [Infinity, -Infinity];
  for (const time of times) {
    if (time < lowest) lowest = time;
    if (time > highest) highest = time;
  }
  if (lowest > highest) return;

  const specified = context.format === 'prometheus' ? 'milliseconds' : 'seconds';
  const likely = plausibleUnit(typical(times) ?? highest) ?? specified;
  const chosen = context.options.timestampUnit;
  const unit = chosen ?? (context.namedFormat ? specified : likely);
  const why = chosen
    ? 'as was asked'
    : unit === specified
      ? 'as the format specifies'
      : `going by their size; the format specifies ${specified}`;
  context.noteTimes(`Timestamps were read as ${unit}, ${why}.`);

  for (const extreme of new Set([lowest, highest])) {
    const suggested = plausibleUnit(extreme) ?? unit;
    if (suggested === unit) continue;
    const message = `This timestamp looks like ${suggested}, but the file's were read as ${unit}.`;
    diagnostics.warnOnce('timestamp-unit', message, batch.positionOf(times.indexOf(extreme)));
  }
  const scale = MILLISECONDS_IN[unit];
  for (let i = 0; i < times.length; i++) times[i] = Math.round(times[i] * scale);
}
