import { create } from 'zustand';
import type { Config, Job } from '../../../relabel/config/config';
import { readConfig } from '../../../relabel/config/read-config';
import { EXAMPLES } from '../../../relabel/examples';
import type { Stage } from '../../../relabel/rule';
import { chooseJob, followRule, isAt, setUp, type Choices, type RulePlace } from '../../../relabel/setup';
import { caseOf, FIRST, typedFrom, type Case, type Pick, type Subject } from './case';

export const FIRST_VISIT = caseOf(EXAMPLES[0]);

/** Kept in memory only, since the text may hold credentials. It outlives the page, for a look at another one. */
export const useCase = create<Case>(() => FIRST_VISIT);

function ruleTexts(config: Config, job: Job, choices: Choices, stage: Stage): string[] {
  const { lists } = setUp(config, job, { ...choices, stage }, [], false);
  return lists[stage].entries.map(({ span }) => config.text.slice(span.from, span.to));
}

/** A rule stays off when others are added or removed around it. */
function carryOff({ readable, choices }: Case, config: Config): readonly RulePlace[] {
  const [before, after] = [readable, config].map((one) => chooseJob(one, choices.job));
  if (!before || !after) return choices.off;
  return choices.off.flatMap(({ stage, index }) => {
    const [old, now] = [
      ruleTexts(readable, before, choices, stage),
      ruleTexts(config, after, choices, stage),
    ];
    const moved = followRule(index, old, now);
    return moved === undefined ? [] : [{ stage, index: moved }];
  });
}

export function editConfig(text: string): void {
  const config = readConfig(text);
  useCase.setState((state) => ({
    config,
    readable: config.jobs.length > 0 ? config : state.readable,
    choices: { ...state.choices, off: carryOff(state, config) },
  }));
}

export function choose(changes: Omit<Choices, 'off'>): void {
  useCase.setState(({ choices, picks }) => ({
    choices: {
      ...choices,
      ...changes,
      off: choices.off.filter(({ stage }) => 'remote' in changes && stage !== 'write'),
    },
    ...('job' in changes && { picks: { ...picks, targets: FIRST }, showStrays: false }),
  }));
}

export function toggleRule(stage: Stage, index: number): void {
  useCase.setState(({ choices }) => {
    const others = choices.off.filter((place) => !isAt(place, stage, index));
    return {
      choices: {
        ...choices,
        off: others.length < choices.off.length ? others : [...others, { stage, index }],
      },
    };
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

export function editInputs(subject: Subject, text: string): void {
  const { typed, picks } = useCase.getState();
  const from =
    subject === 'targets' ? ({ targetsFrom: 'typed' } as const) : ({ seriesFrom: 'typed' } as const);
  changeInputs(subject, { ...from, typed: { ...typed, [subject]: typedFrom(text) } }, picks[subject].index);
}
