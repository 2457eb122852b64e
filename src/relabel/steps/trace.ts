import { getLabel, labelNames, type Labels } from '../../model/labels/labels';
import { say, type Prose } from '../../model/text/prose';
import { compareStrings } from '../../model/text/strings';
import type { Stage } from '../rule';
import { dropsWhen } from '../run/actions';
import { compileStage, type Outcome, type Plan, type PlannedRule } from '../run/stage';
import {} from '../wording';
import { describeRule, type LabelChange } from './describe';
import { matchingOf, type Matching } from './matching';

interface StepBase {
  readonly sentence: Prose;
  readonly changes: readonly LabelChange[];
  /** `stopped`: the labels went no further. `skipped`: the step was not taken. */
  readonly effect: 'changed' | 'passed' | 'none' | 'stopped' | 'skipped';
}

export interface RuleStep extends StepBase {
  readonly kind: 'rule';
  readonly index: number;
  readonly rule: PlannedRule;
  /** Absent when the rule did not run. */
  readonly matching?: Matching;
}

export interface ImplicitTraceStep extends StepBase {
  readonly kind: 'implicit';
  readonly title: string;
  readonly url?: string;
}

export type Step = RuleStep | ImplicitTraceStep;

export interface StageTrace {
  readonly stage: Stage;
  readonly input: Labels;
  readonly steps: readonly Step[];
  readonly outcome: Outcome;
}

function changesBetween(before: Labels, after: Labels): LabelChange[] {
  return [...new Set([...labelNames(before), ...labelNames(after)])]
    .sort(compareStrings)
    .map((name) => ({ name, before: getLabel(before, name), after: getLabel(after, name) }))
    .filter((change) => change.before !== change.after);
}

function ruleNotRun(rule: PlannedRule, index: number, outcome: Outcome | undefined): RuleStep {
  const step = { kind: 'rule', index, rule, changes: [] } as const;
  if (outcome?.kind === 'blocked' && outcome.rule === index) {
    return { ...step, effect: 'stopped', sentence: say`Prometheus would refuse this rule.` };
  }
  return { ...step, effect: 'skipped', sentence: rule === 'off' ? say`Switched off.` : say`Not reached.` };
}

/** Runs one stage on one set of labels, keeping each step. */
export function traceStage(plan: Plan, stage: Stage, input: Labels, target?: Labels): StageTrace {
  const rules = plan.rules[stage];
  const subject =
    stage !== 'target' ? say`the series` : plan.rulesOnly ? say`the label set` : say`the target`;
  const steps: Step[] = [];
  let before = input;
  let listedRules = 0;
  const listRulesUpTo = (end: number, outcome?: Outcome) => {
    for (; listedRules < end; listedRules++) steps.push(ruleNotRun(rules[listedRules], listedRules, outcome));
  };
  const outcome = compileStage(
    plan,
    stage,
    target,
  )(input, {
    rule(index, labels, matched) {
      const rule = rules[index];
      if (typeof rule === 'string') return;
      listRulesUpTo(index);
      listedRules++;
      const after = labels.toLabels();
      const matching = matchingOf(rule, before, matched);
      const changes = changesBetween(before, after);
      const sentence = describeRule({ rule, matching, changes, after, subject, settings: plan.settings });
      const filters = dropsWhen(rule) !== undefined;
      const effect = changes.length > 0 ? 'changed' : filters ? 'passed' : 'none';
      steps.push({ kind: 'rule', index, rule, matching, changes, sentence, effect });
      before = after;
    },
    implicit(step, labels, error) {
      if (!step.beforeRules) listRulesUpTo(rules.length);
      const after = labels.toLabels();
      const changes = changesBetween(before, after);
      const sentence = error ?? step.describe?.(before);
      const effect = error ? 'stopped' : changes.length > 0 ? 'changed' : 'none';
      const url = error ? undefined : step.url?.(labels);
      if (sentence) steps.push({ kind: 'implicit', title: step.title, sentence, changes, effect, url });
      before = after;
    },
  });
  listRulesUpTo(rules.length, outcome);
  const dropped = (step: Step) =>
    outcome.kind === 'dropped' && step.kind === 'rule' && step.index === outcome.rule;
  return {
    stage,
    input,
    outcome,
    steps: steps.map((step) => (dropped(step) ? { ...step, effect: 'stopped' } : step)),
  };
}

/** Follows a scraped series to storage, and on to remote write. */
export function traceSeries(plan: Plan, series: Labels, target?: Labels): StageTrace[] {
  const stored = traceStage(plan, 'metric', series, target);
  return plan.sends && stored.outcome.kind === 'kept'
    ? [stored, traceStage(plan, 'write', stored.outcome.labels)]
    : [stored];
}
