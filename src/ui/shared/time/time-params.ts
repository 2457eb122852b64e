import { formatDuration } from '../../../model/time/duration';
import { parseStep, parseTime } from '../../../model/time/time';
import type { ParamChanges } from '../link';
import { formatClock } from './clock-text';
import type { TimeChoice } from './time-choice';

function positiveDuration(text: string | null): number | undefined {
  const duration = parseStep(text ?? '');
  return duration !== undefined && duration > 0 ? duration : undefined;
}

/** Reads Prometheus's own parameters, after a prefix such as `g0.`. A value that makes no sense is left unset. */
export function readTimeChoice(params: URLSearchParams, prefix = ''): TimeChoice {
  const get = (name: string) => params.get(prefix + name);
  return {
    range: positiveDuration(get('range_input')),
    end: parseTime(get('end_input') ?? get('moment_input') ?? ''),
    step: get('res_type') === 'auto' ? undefined : positiveDuration(get('res_step') ?? get('step_input')),
  };
}

export function timeChoiceParams({ range, end, step }: TimeChoice, prefix = ''): ParamChanges {
  return {
    [`${prefix}range_input`]: range === undefined ? undefined : formatDuration(range),
    [`${prefix}end_input`]: end === undefined ? undefined : formatClock(end, 'utc'),
    [`${prefix}moment_input`]: undefined,
    [`${prefix}res_type`]: step === undefined ? undefined : 'custom',
    [`${prefix}res_step`]: step === undefined ? undefined : String(step / 1000),
    [`${prefix}step_input`]: undefined,
  };
}
