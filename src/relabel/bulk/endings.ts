import type { Labels } from '../../model/labels/labels';
import type { Stage } from '../rule';
import { sourceValue } from '../run/actions';
import { compileStage, type Fate } from '../run/stage';
import { stagesOf, type BulkRequest } from './run-bulk';

export interface Ending {
  /** The last stage that the input reached. */
  readonly stage: Stage;
  readonly fate: Fate;
  /** The source value on which a rule dropped it. */
  readonly droppedOn: string | undefined;
}

/** Only the rows in sight need to say how they ended, so that is worked out on demand and is in no report. */
export function endingFinder(request: BulkRequest): (input: Labels) => Ending {
  const { plan, target } = request;
  const runs = stagesOf(request).map((stage) => {
    const run = compileStage(plan, stage, target);
    return (input: Labels): Ending => {
      const values: (string | undefined)[] = [];
      const fate = run(input, {
        rule(index, labels, _, changed) {
          const rule = plan.rules[stage][index];
          if (typeof rule !== 'string' && !changed) values[index] = sourceValue(rule, labels);
        },
      });
      return { stage, fate, droppedOn: fate.kind === 'dropped' ? values[fate.rule] : undefined };
    };
  });
  return (input) => {
    const ending = runs[0](input);
    return runs.length > 1 && ending.fate.kind === 'kept' ? runs[1](ending.fate.labels) : ending;
  };
}
