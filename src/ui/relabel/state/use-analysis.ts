import { useMemo } from 'react';
import { labelNames, NO_LABELS, type Labels } from '../../../model/labels/labels';
import type { RuleDiagnostic } from '../../../relabel/checks/check';
import { checkRules } from '../../../relabel/checks/checks';
import type { Job } from '../../../relabel/config/config';
import type { Input, Pools } from '../../../relabel/inputs/input';
import { STAGES } from '../../../relabel/rule';
import { setUp, type Setup } from '../../../relabel/setup';
import { traceSeries, traceStage, type StageTrace } from '../../../relabel/steps/trace';
import { useBulk, type Bulk } from '../bulk/use-bulk';
import type { Case, Subject } from './case';
import { NO_INPUTS, type Series, type Targets } from './use-inputs';

/** The targets or the series that the rules run on. */
export interface Run {
  readonly items: readonly Input[];
  readonly index: number;
  readonly bulk: Bulk;
  /** Whether the items are still being fetched. */
  readonly loading?: boolean;
  /** The targets of every job, when they come from a server. */
  readonly pools?: Pools;
}

export interface Analysis {
  readonly setup: Setup;
  readonly runs: Readonly<Record<Subject, Run>>;
  /** The stages that the chosen target and the chosen series go through. */
  readonly traces: readonly StageTrace[];
  /** Whether there are series that go nowhere, because their target is not scraped. */
  readonly unscraped: boolean;
  readonly diagnostics: readonly RuleDiagnostic[];
}

export function pickedIndex({ picks }: Case, subject: Subject, items: readonly Input[]): number {
  return Math.max(0, Math.min(picks[subject].index, items.length - 1));
}

function diagnosticsFor(
  text: string,
  setup: Setup,
  traces: readonly StageTrace[],
  bulks: Record<Subject, Bulk>,
): RuleDiagnostic[] {
  return STAGES.flatMap((stage) => {
    const { result, current } = bulks[stage === 'target' ? 'targets' : 'series'];
    const trace = traces.find((one) => one.stage === stage);
    return checkRules({
      text,
      stage,
      trace,
      job: setup.job,
      list: setup.lists[stage],
      rules: setup.plan.rules[stage],
      report: current ? result?.report.stages.find((one) => one.stage === stage) : undefined,
      inputNames: new Set([...(result?.report.inputNames ?? []), ...labelNames(trace?.input ?? NO_LABELS)]),
    });
  });
}

/** Runs the rules: here on the chosen inputs, step by step, and in the worker on all of them. */
export function useAnalysis(
  state: Case,
  job: Job | undefined,
  { items: allTargets, pools }: Targets,
  { items: allSeries, stored, loading }: Series,
): Analysis | undefined {
  const { config, choices, attach } = state;
  const origin = allSeries.length === 0 ? 'none' : stored ? 'stored' : 'exposed';
  const setup = useMemo(
    () => job && setUp(config, job, choices, allTargets, origin),
    [config, job, choices, allTargets, origin],
  );
  const plan = setup?.plan;

  // A bare list of rules is for targets or for series, never both.
  const targets = (setup?.listStage ?? 'target') === 'target' ? allTargets : NO_INPUTS;
  const series = setup?.listStage === 'target' ? NO_INPUTS : allSeries;
  const targetIndex = pickedIndex(state, 'targets', targets);
  const seriesIndex = pickedIndex(state, 'series', series);
  const chosenTarget: Labels | undefined = targets.at(targetIndex)?.labels;
  const chosenSeries: Labels | undefined = series.at(seriesIndex)?.labels;

  const targetTrace = useMemo(
    () => plan && chosenTarget && traceStage(plan, 'target', chosenTarget),
    [plan, chosenTarget],
  );
  const outcome = attach ? targetTrace?.outcome : undefined;
  const target = outcome?.kind === 'kept' ? outcome.labels : undefined;
  const unscraped = series.length > 0 && outcome !== undefined && !target;
  const traces = useMemo(
    () => [
      ...(targetTrace ? [targetTrace] : []),
      ...(plan && chosenSeries && !unscraped ? traceSeries(plan, chosenSeries, target) : []),
    ],
    [targetTrace, plan, chosenSeries, unscraped, target],
  );

  const targetBulk = useBulk('targets', targets, plan, undefined);
  const seriesBulk = useBulk('series', series, unscraped ? undefined : plan, target);
  const diagnostics = useMemo(
    () => setup && diagnosticsFor(config.text, setup, traces, { targets: targetBulk, series: seriesBulk }),
    [config, setup, traces, targetBulk, seriesBulk],
  );
  if (!setup || !diagnostics) return undefined;
  const runs = {
    targets: { items: targets, index: targetIndex, bulk: targetBulk, pools },
    series: { items: series, index: seriesIndex, bulk: seriesBulk, loading },
  };
  return { setup, runs, traces, unscraped, diagnostics };
}
