import type { Labels } from '../../model/labels/labels';
import type { Prose } from '../../model/text/prose';
import type { JobSettings } from '../config/config';
import type { ByStage, RelabelRule, Stage } from '../rule';
import { compileAction, dropsWhen, type Apply } from './actions';
import {
  addExternal,
  attachTarget,
  buildUrl,
  checkSeries,
  defaultInstance,
  passScrapeReports,
  removeInternal,
  setDefaults,
  type ImplicitStep,
} from './implicit';
import { LabelSet } from './label-set';

/** A rule, or why there is none to run in its place. */
export type PlannedRule = RelabelRule | 'off' | 'invalid';

/** All that a run needs, as plain data that can cross between threads. */
export interface Plan {
  readonly settings: JobSettings;
  readonly rules: ByStage<readonly PlannedRule[]>;
  /** Whether the labels are only run through the rules, without the steps that Prometheus takes around them. */
  readonly rulesOnly: boolean;
  /** Whether the series come from Prometheus's storage, which also holds its own reports on each scrape. */
  readonly fromStorage: boolean;
  readonly externalLabels: Labels;
  /** Whether series go on past storage, to external labels and the write rules. */
  readonly sends: boolean;
}

/** How a stage ended. `rule` counts from 0 within the stage. */
export type Outcome =
  | { readonly kind: 'kept'; readonly labels: Labels }
  | { readonly kind: 'dropped'; readonly rule: number }
  /** It passed the rules, but Prometheus cannot use what they left. */
  | { readonly kind: 'rejected'; readonly labels: Labels; readonly reason: Prose }
  /** It reached a rule that Prometheus would not load. */
  | { readonly kind: 'blocked'; readonly rule: number };

/** Told of each step once it is taken. A trace and a bulk run differ only in this. */
export interface Observer {
  rule(index: number, labels: LabelSet, matched: boolean, changed: boolean): void;
  implicit?(step: ImplicitStep, labels: LabelSet, error: Prose | undefined): void;
}

export type RunStage = (input: Labels, observer?: Observer) => Outcome;

interface CompiledRule {
  readonly index: number;
  readonly apply: Apply | undefined;
  readonly dropsOn: boolean | undefined;
}

function implicitSteps(plan: Plan, stage: Stage, target: Labels | undefined): ImplicitStep[] {
  const { settings, externalLabels } = plan;
  if (stage === 'write') return externalLabels.length > 0 ? [addExternal(externalLabels)] : [];
  if (stage === 'metric') {
    if (target) return [attachTarget(target, settings), checkSeries(settings)];
    return plan.fromStorage ? [passScrapeReports, checkSeries(settings)] : [checkSeries(settings)];
  }
  return plan.rulesOnly ? [] : [setDefaults(settings), defaultInstance, buildUrl(settings), removeInternal];
}

function takeSteps(steps: readonly ImplicitStep[], labels: LabelSet, observer?: Observer): Prose | undefined {
  for (const step of steps) {
    step.change?.(labels);
    const error = step.error?.(labels);
    observer?.implicit?.(step, labels, error);
    if (error) return error;
  }
  return undefined;
}

/** `target` is the final labels of the target that the series of the metric stage come from. */
export function compileStage(plan: Plan, stage: Stage, target?: Labels): RunStage {
  const implicit = implicitSteps(plan, stage, target);
  const before = implicit.filter((step) => step.beforeRules);
  const after = implicit.filter((step) => !step.beforeRules);
  const rules = plan.rules[stage].flatMap((rule, index): CompiledRule[] => {
    if (rule === 'off') return [];
    if (rule === 'invalid') return [{ index, apply: undefined, dropsOn: undefined }];
    return [{ index, apply: compileAction(rule, plan.settings.legacyNames), dropsOn: dropsWhen(rule) }];
  });
  const labels = new LabelSet();
  return (input, observer) => {
    labels.reset(input);
    takeSteps(before, labels, observer);
    const skipsRules = before.some((step) => step.skipsRules?.(labels));
    let emptiedBy: number | undefined;
    for (const { index, apply, dropsOn } of skipsRules ? [] : rules) {
      if (!apply) return { kind: 'blocked', rule: index };
      const edits = labels.edits;
      const matched = apply(labels);
      observer?.rule(index, labels, matched, labels.edits !== edits);
      if (matched === dropsOn) return { kind: 'dropped', rule: index };
      if (labels.edits !== edits) emptiedBy = labels.names.length === 0 ? index : undefined;
    }
    // A scrape takes a series with no labels left for a dropped one.
    if (stage === 'metric' && emptiedBy !== undefined) return { kind: 'dropped', rule: emptiedBy };
    const reason = takeSteps(after, labels, observer);
    return reason
      ? { kind: 'rejected', labels: labels.toLabels(), reason }
      : { kind: 'kept', labels: labels.toLabels() };
  };
}
