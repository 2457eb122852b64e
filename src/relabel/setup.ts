import { getLabel, METRIC_NAME } from '../model/labels/labels';
import { NO_RULES, type Config, type Job, type RemoteWrite, type RuleList } from './config/config';
import type { Input } from './inputs/input';
import { STAGE_KEYS, STAGES, type ByStage, type Stage } from './rule';
import type { Plan, PlannedRule } from './run/stage';
import { ADDRESS } from './special-labels';

/** A rule's place: its stage, and its position there from 0. */
export interface RulePlace {
  readonly stage: Stage;
  readonly index: number;
}

/** What the user has picked among the things that a configuration offers. */
export interface Choices {
  readonly job?: string;
  /** From 0. */
  readonly remote?: number;
  /** What a bare list of rules is for. */
  readonly stage?: Stage;
  readonly off: readonly RulePlace[];
}

/** Series are `exposed` when typed or in a file, as a target would give them, and `stored` when a server holds them. */
export type SeriesOrigin = 'none' | 'exposed' | 'stored';

export interface Setup {
  readonly job: Job;
  readonly remote: RemoteWrite | undefined;
  /** The stage that a bare list of rules is run as. */
  readonly listStage: Stage | undefined;
  readonly lists: ByStage<RuleList>;
  readonly plan: Plan;
}

function hasRules({ targetRules, metricRules }: Job): boolean {
  return targetRules.entries.length + metricRules.entries.length > 0;
}

export function chooseJob({ jobs }: Config, name: string | undefined): Job | undefined {
  return jobs.find((job) => job.name === name) ?? jobs.find(hasRules) ?? jobs.at(0);
}

function guessStage({ entries }: RuleList, hasTargets: boolean, hasSeries: boolean): Stage {
  if (hasTargets !== hasSeries) return hasTargets ? 'target' : 'metric';
  return entries.some(({ rule }) => rule?.sourceLabels.includes(METRIC_NAME)) ? 'metric' : 'target';
}

function byStage<Value>(valueFor: (stage: Stage) => Value): ByStage<Value> {
  const [target, metric, write] = STAGES.map(valueFor);
  return { target, metric, write };
}

export function isAt(place: RulePlace, stage: Stage, index: number): boolean {
  return place.stage === stage && place.index === index;
}

/** Settles which rules run at which stage. */
export function setUp(
  config: Config,
  job: Job,
  choices: Choices,
  targets: readonly Input[],
  series: SeriesOrigin,
): Setup {
  const remote = config.remoteWrites[choices.remote ?? 0] ?? config.remoteWrites.at(0);
  const listStage =
    job.kind === 'list'
      ? (choices.stage ?? guessStage(job.targetRules, targets.length > 0, series !== 'none'))
      : undefined;
  const lists = listStage
    ? byStage((stage) => (stage === listStage ? job.targetRules : NO_RULES))
    : { target: job.targetRules, metric: job.metricRules, write: remote?.rules ?? NO_RULES };
  const rules = byStage((stage) =>
    lists[stage].entries.map(({ rule }, index): PlannedRule =>
      choices.off.some((place) => isAt(place, stage, index)) ? 'off' : (rule ?? 'invalid'),
    ),
  );
  // Bare rules on labels with no address are not about a scrape, so a missing address is no error.
  const rulesOnly = job.kind === 'list' && !targets.some(({ labels }) => getLabel(labels, ADDRESS) !== '');
  const { externalLabels } = config;
  const sends = remote !== undefined || externalLabels.length > 0 || listStage === 'write';
  return {
    job,
    remote,
    listStage,
    lists,
    plan: {
      settings: job.settings,
      rules,
      rulesOnly,
      fromStorage: series === 'stored',
      externalLabels,
      sends,
    },
  };
}

/** Where an item of a list is after an edit that added, removed, moved or changed some; `undefined` if it is gone. */
export function followItem(
  index: number,
  before: readonly string[],
  after: readonly string[],
): number | undefined {
  const same = after.flatMap((text, i) => (text === before[index] ? [i] : []));
  const nearest = same.sort((a, b) => Math.abs(a - index) - Math.abs(b - index)).at(0);
  const editedInPlace =
    before.length === after.length && before.every((text, i) => i === index || text === after[i]);
  return nearest ?? (editedInPlace ? index : undefined);
}

/** The key that a stage's rules stand under, in the spelling of the text. */
export function stageKey({ lists, job }: Setup, stage: Stage): string {
  return STAGE_KEYS[job.kind === 'monitor' ? 'operator' : lists[stage].dialect][stage];
}

/** "rule 2", or "rule 2 of metric_relabel_configs" where the number alone would leave doubt. */
export function ruleName(setup: Setup, { stage, index }: RulePlace): string {
  const alone = STAGES.every((other) => other === stage || setup.lists[other].entries.length === 0);
  return `rule ${index + 1}${alone || stage === 'target' ? '' : ` of ${stageKey(setup, stage)}`}`;
}
