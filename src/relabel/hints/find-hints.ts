import type { StageReport } from '../bulk/report';
import type { Job, RuleList } from '../config/config';
import type { Stage } from '../rule';
import type { PlannedRule } from '../run/plan';
import type { StageTrace } from '../steps/trace';
import type { Advisor, Hint, RuleContext } from './hint';
import { readsOperatorLabels, unfilledShard } from './operator-hints';
import { clashingCopies, neverMatches, onlyInOtherCase, onlyUnanchored, strayBlanks } from './regex-hints';
import { internalLabelsGone, missingSources } from './source-hints';
import { unknownGroups } from './template-hints';

const ADVISORS: readonly Advisor[] = [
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

interface StageState {
  readonly text: string;
  readonly job: Job;
  readonly stage: Stage;
  readonly list: RuleList;
  readonly rules: readonly PlannedRule[];
  readonly trace: StageTrace | undefined;
  readonly report: StageReport | undefined;
  readonly inputNames: ReadonlySet<string>;
}

/** The traps in the rules of one stage, judged by the chosen input and by all of them. */
export function findHints({ rules, trace, report, ...shared }: StageState): Hint[] {
  const steps = trace?.steps.filter((step) => step.kind === 'rule');
  return rules.flatMap((rule, index) => {
    if (typeof rule === 'string') return [];
    const context: RuleContext = {
      ...shared,
      rule,
      entry: shared.list.entries[index],
      working: steps?.[index].working,
      tally: report?.rules[index],
      input: trace?.input,
    };
    const causes = ADVISORS.flatMap((advise) => advise(context));
    // That a rule never matches is a symptom; a cause, when one is found, says more.
    const advice = causes.some(({ level }) => level === 'warning')
      ? causes
      : [...causes, ...neverMatches(context)];
    return advice.map((one) => ({ ...one, stage: shared.stage, index }));
  });
}
