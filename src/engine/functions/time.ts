import { SECOND } from '../../model/time/duration';
import type { StepGrid } from '../../model/time/time';
import { withoutParens } from '../../promql/walk';
import { constantScalar, vectorOf, type Context, type Scalar } from '../context';
import { selectTimes } from '../selectors/latest';
import { timeAt } from '../timeline';
import { dropNames } from '../vectors/names';
import { mapRows } from '../vectors/vector';
import { familyOf, type FunctionDefinition, type FunctionFamily } from './definition';

export function stepSeconds({ budget, timeline }: Context): Scalar {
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
