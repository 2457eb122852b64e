import type { StageReport } from '../bulk/report';
import type { PlannedRule } from '../run/stage';
import type { StageTrace } from '../steps/trace';
import type { RelabelCheck, RuleDiagnostic, RuleContext } from './check';
import { readsOperatorLabels, unfilledShard } from './operator';
import {
  clashingCopies,
  neverMatches,
  onlyInOtherCase,
  onlyUnanchored,
  strayBlanks,
  unknownGroups,
} from './regex';
import { internalLabelsGone, missingSources } from './source-labels';

const CHECKS: readonly RelabelCheck[] = [
  unfilledShard,
  readsOperatorLabels,
  internalLabelsGone,
  missingSources,
  onlyUnanchored,
  onlyInOtherCase,
  strayBlanks,
  unknownGroups,
  clashingCopies,
];

interface StageState extends Pick<RuleContext, 'text' | 'job' | 'stage' | 'list' | 'inputNames'> {
  readonly rules: readonly PlannedRule[];
  readonly trace: StageTrace | undefined;
  readonly report: StageReport | undefined;
}

/** Checks the rules of one stage, against the chosen input and against all of them. */
export function checkRules({ rules, trace, report, ...shared }: StageState): RuleDiagnostic[] {
  const steps = trace?.steps.filter((step) => step.kind === 'rule');
  return rules.flatMap((rule, index) => {
    if (typeof rule === 'string') return [];
    const context: RuleContext = {
      ...shared,
      rule,
      entry: shared.list.entries[index],
      matching: steps?.[index].matching,
      tally: report?.rules[index],
      input: trace?.input,
    };
    const causes = CHECKS.flatMap((check) => check(context));
    // That a rule never matches is a symptom; a cause, when one is found, says more.
    const found = causes.some(({ severity }) => severity === 'warning')
      ? causes
      : [...causes, ...neverMatches(context)];
    return found.map((one) => ({ ...one, stage: shared.stage, index }));
  });
}
