import { parseTime, type StepGrid } from '../model/time/time';
import type { SourceInfo } from '../sources/source';
import { UsageError } from './arguments';
import { readDurationOption } from './file-options';

export const TIME_OPTIONS = {
  time: { type: 'string' },
  start: { type: 'string' },
  end: { type: 'string' },
  step: { type: 'string' },
} as const;

type Name = keyof typeof TIME_OPTIONS;

export type QueryTimes = Readonly<Record<Name, number | undefined>>;

export function readQueryTimes(values: Partial<Record<Name, string>>): QueryTimes {
  const [time, start, end] = (['time', 'start', 'end'] as const).map((name) => {
    const text = values[name];
    const read = text === undefined ? undefined : parseTime(text);
    if (text === undefined || read !== undefined) return read;
    throw new UsageError(
      `--${name} takes Unix seconds or a time such as 2024-05-01T12:00:00Z, not "${text}"`,
    );
  });
  const step = values.step === undefined ? undefined : readDurationOption('step', values.step);
  if ((start ?? end ?? step) !== undefined) {
    if (time !== undefined) throw new UsageError('give either --time, or --start, --end and --step');
    if (step === undefined) throw new UsageError('a range query needs --step');
  }
  return { time, start, end, step };
}

/** The time of the last sample; now, when there is none. */
export function defaultTime({ span }: SourceInfo): number {
  return span?.end ?? Date.now();
}

/** One time or a grid. What was not given comes from the data's span. */
export function resolveTimes(times: QueryTimes, info: SourceInfo): number | StepGrid {
  const last = defaultTime(info);
  if (times.step === undefined) return times.time ?? last;
  const end = times.end ?? last;
  const start = times.start ?? info.span?.start ?? end;
  if (end < start) throw new UsageError('the range ends before it starts; check --start and --end');
  return { start, end, step: times.step };
}
