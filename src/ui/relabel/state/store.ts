import { create } from 'zustand';
import type { Labels } from '../../../model/labels/labels';
import type { Group } from '../../../relabel/bulk/report';
import type { Config, Job } from '../../../relabel/config/config';
import { readConfig } from '../../../relabel/config/read-config';
import { EXAMPLES } from '../../../relabel/examples';
import { formatInputs } from '../../../relabel/inputs/read-inputs';
import type { Stage } from '../../../relabel/rule';
import { chooseJob, followItem, isAt, setUp, type Choices } from '../../../relabel/setup';
import { caseOf, FIRST, isExample, typedFrom, type Case, type Pick, type Subject } from './case';

/** Shows the steps of a group's first input, from where the others can be stepped through. */
export function openGroup(subject: Subject, title: string, { count, members }: Group): void {
  if (members.length > 0) pick(subject, { index: members[0], walk: { title, count, members } });
}

export const FIRST_VISIT = caseOf(EXAMPLES[0]);

/** Kept in memory only, since the text may hold credentials. It outlives the page, for a look at another one. */
export const useCase = create<Case>(() => FIRST_VISIT);

function ruleTexts(config: Config, job: Job, choices: Choices, stage: Stage): string[] {
  const { lists } = setUp(config, job, { ...choices, stage }, [], 'none');
  return lists[stage].entries.map(({ span }) => config.text.slice(span.from, span.to));
}

/** The chosen job stays chosen when it is renamed, and a rule stays off when others come and go around it. */
function carryChoices({ readable, choices }: Case, config: Config): Choices {
  const before = chooseJob(readable, choices.job);
  if (!before || config.jobs.length === 0) return choices;
  const [oldNames, names] = [readable, config].map(({ jobs }) => jobs.map(({ name }) => name));
  const after = config.jobs[followItem(oldNames.indexOf(before.name), oldNames, names) ?? -1];
  if (!after) return { stage: choices.stage, off: [] };
  const off = choices.off.flatMap(({ stage, index }) => {
    const moved = followItem(
      index,
      ruleTexts(readable, before, choices, stage),
      ruleTexts(config, after, choices, stage),
    );
    return moved === undefined ? [] : [{ stage, index: moved }];
  });
  return { ...choices, job: choices.job && after.name, off };
}

/** What a bulk row stood for no longer holds once the rules change. */
function withoutWalks({ targets, series }: Case['picks']): Case['picks'] {
  return { targets: { index: targets.index }, series: { index: series.index } };
}

export function editConfig(text: string): void {
  const config = readConfig(text);
  useCase.setState((state) => ({
    config,
    readable: config.jobs.length > 0 ? config : state.readable,
    choices: carryChoices(state, config),
    picks: withoutWalks(state.picks),
  }));
}

/** Rules that were off belong to the choice that is left. */
export function choose(changes: Omit<Choices, 'off'>): void {
  useCase.setState(({ choices, picks }) => {
    const off = 'remote' in changes ? choices.off.filter(({ stage }) => stage !== 'write') : [];
    return {
      choices: { ...choices, ...changes, off },
      picks: withoutWalks('job' in changes ? { ...picks, targets: FIRST } : picks),
      showStrays: false,
    };
  });
}

export function toggleRule(stage: Stage, index: number): void {
  useCase.setState(({ choices, picks }) => {
    const others = choices.off.filter((place) => !isAt(place, stage, index));
    const off = others.length < choices.off.length ? others : [...others, { stage, index }];
    return { choices: { ...choices, off }, picks: withoutWalks(picks) };
  });
}

export function pick(subject: Subject, picked: Pick): void {
  useCase.setState(({ picks }) => ({ picks: { ...picks, [subject]: picked }, view: 'steps' }));
}

/** Changes where the targets or the series come from. A bare list of rules turns to whichever was changed last. */
export function changeInputs(subject: Subject, changes: Partial<Case>, index = 0): void {
  useCase.setState(({ choices, picks }) => {
    const stage = subject === 'targets' ? 'target' : choices.stage === 'write' ? 'write' : 'metric';
    return { choices: { ...choices, stage }, picks: { ...picks, [subject]: { index } }, ...changes };
  });
}

/** A source's series are looked at together, and need no target to be. */
export function showSourceSeries(): void {
  changeInputs('series', { seriesFrom: 'source', view: 'series', attach: false });
}

export function editInputs(subject: Subject, text: string): void {
  const { typed, picks } = useCase.getState();
  const from =
    subject === 'targets' ? ({ targetsFrom: 'typed' } as const) : ({ seriesFrom: 'typed' } as const);
  changeInputs(subject, { ...from, typed: { ...typed, [subject]: typedFrom(text) } }, picks[subject].index);
}

/** Puts a target where it can be edited, ahead of any that the user has typed. */
export function typeTarget(labels: Labels): void {
  const { typed } = useCase.getState();
  const own = isExample('targets', typed.targets) ? [] : typed.targets.items.map((target) => target.labels);
  changeInputs('targets', {
    targetsFrom: 'typed',
    typed: { ...typed, targets: typedFrom(formatInputs([labels, ...own])) },
  });
}
