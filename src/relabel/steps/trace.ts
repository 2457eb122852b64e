import { getLabel, labelNames, type Labels } from '../../model/labels/labels';
import { compareStrings } from '../../model/text/strings';
import { say, type Phrase } from '../phrase';
import type { Stage } from '../rule';
import { dropsWhen } from '../run/actions';
import type { Plan, PlannedRule } from '../run/plan';
import { compileStage, type Fate } from '../run/stage';
import { describeRule } from './describe';
import { workingOf, type Working } from './working';

/** One of the two values is empty for a label that is added or removed. */
export interface LabelChange {
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

interface StepBase {
  readonly sentence: Phrase;
  readonly changes: readonly LabelChange[];
  /** `stopped`: the labels went no further. `skipped`: the step was not taken. */
  readonly effect: 'changed' | 'passed' | 'none' | 'stopped' | 'skipped';
}

export interface RuleStep extends StepBase {
  readonly kind: 'rule';
  readonly index: number;
  readonly rule: PlannedRule;
  /** Absent when the rule did not run. */
  readonly working?: Working;
}

export interface PrometheusStep extends StepBase {
  readonly kind: 'implicit';
  readonly title: string;
  readonly url?: string;
}

export type Step = RuleStep | PrometheusStep;

export interface StageTrace {
  readonly stage: Stage;
  readonly input: Labels;
  readonly steps: readonly Step[];
  readonly fate: Fate;
}

function changesBetween(before: Labels, after: Labels): LabelChange[] {
  return [...new Set([...labelNames(before), ...labelNames(after)])]
    .sort(compareStrings)
    .map((name) => ({ name, before: getLabel(before, name), after: getLabel(after, name) }))
    .filter((change) => change.before !== change.after);
}

function ruleNotRun(rule: PlannedRule, index: number, fate: Fate | undefined): RuleStep {
  const step = { kind: 'rule', index, rule, changes: [] } as const;
  if (fate?.kind === 'blocked' && fate.rule === index) {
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
  const listRulesUpTo = (end: number, fate?: Fate) => {
    for (; listedRules < end; listedRules++) steps.push(ruleNotRun(rules[listedRules], listedRules, fate));
  };
  const fate = compileStage(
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
      const working = workingOf(rule, before, matched);
      const changes = changesBetween(before, after);
      const sentence = describeRule({ rule, working, changes, after, subject, settings: plan.settings });
      const filters = dropsWhen(rule) !== undefined;
      const effect = changes.length > 0 ? 'changed' : filters ? 'passed' : 'none';
      steps.push({ kind: 'rule', index, rule, working, changes, sentence, effect });
      before = after;
    },
    implicit(step, labels, fault) {
      if (!step.beforeRules) listRulesUpTo(rules.length);
      const after = labels.toLabels();
      const changes = changesBetween(before, after);
      const sentence = fault ?? step.describe?.(before);
      const effect = fault ? 'stopped' : changes.length > 0 ? 'changed' : 'none';
      const url = fault ? undefined : step.url?.(labels);
      if (sentence) steps.push({ kind: 'implicit', title: step.title, sentence, changes, effect, url });
      before = after;
    },
  });
  listRulesUpTo(rules.length, fate);
  const dropped = (step: Step) => fate.kind === 'dropped' && step.kind === 'rule' && step.index === fate.rule;
  return {
    stage,
    input,
    fate,
    steps: steps.map((step) => (dropped(step) ? { ...step, effect: 'stopped' } : step)),
  };
}

/** Follows a scraped series to storage, and on to remote write. */
export function traceSeries(plan: Plan, series: Labels, target?: Labels): StageTrace[] {
  const stored = traceStage(plan, 'metric', series, target);
  return plan.sends && stored.fate.kind === 'kept'
    ? [stored, traceStage(plan, 'write', stored.fate.labels)]
    : [stored];
}
