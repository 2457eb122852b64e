import { NativeSelect, Switch, VisuallyHidden } from '@mantine/core';
import { formatLabelName, labelEntries, type Labels } from '../../../model/labels/labels';
import { plural, quote } from '../../../model/text/strings';
import type { Stage } from '../../../relabel/rule';
import { ruleName, stageKey, type RulePlace, type Setup } from '../../../relabel/setup';
import { summarizeRule } from '../../../relabel/steps/summary';
import type { ImplicitTraceStep, RuleStep, StageTrace } from '../../../relabel/steps/trace';
import { Sentence } from '../../shared/Sentence';
import { useRulesText } from '../rules-text';
import { choose, toggleRule, useCase } from '../state/store';
import { Changes } from './Changes';
import { MatchingView } from './MatchingView';
import classes from './steps.module.css';

export function RuleSwitch({ setup, place }: { setup: Setup; place: RulePlace }) {
  return (
    <Switch
      aria-label={`Apply ${ruleName(setup, place)}`}
      checked={setup.plan.rules[place.stage][place.index] !== 'off'}
      onChange={() => toggleRule(place.stage, place.index)}
      color="var(--text-faint)"
      withThumbIndicator={false}
    />
  );
}

function RuleRow({ step, stage, setup }: { step: RuleStep; stage: Stage; setup: Setup }) {
  const text = useRulesText();
  const { index, matching, effect } = step;
  const { rule, span } = setup.lists[stage].entries[index];
  const summary = rule && summarizeRule(rule);
  return (
    <li
      className={classes.step}
      data-effect={effect}
      onMouseEnter={() => text.point(span)}
      onMouseLeave={() => text.point(undefined)}
    >
      <span className={classes.marker}>{index + 1}</span>
      <div className={classes.heading}>
        <button type="button" className={`truncate ${classes.rule}`} onClick={() => text.reveal(span)}>
          <b>{rule?.action ?? 'invalid'}</b> <code>{summary}</code>
          {effect === 'skipped' && step.rule !== 'off' && (
            <VisuallyHidden>
              {' '}
              <Sentence prose={step.sentence} />
            </VisuallyHidden>
          )}
        </button>
        <RuleSwitch setup={setup} place={{ stage, index }} />
      </div>
      <div className={classes.body}>
        {(effect !== 'skipped' || step.rule === 'off') && <Sentence prose={step.sentence} />}
        {rule && matching && <MatchingView rule={rule} matching={matching} />}
        <Changes changes={step.changes} maxOpen={8} />
      </div>
    </li>
  );
}

function ImplicitRow({ step }: { step: ImplicitTraceStep }) {
  return (
    <li className={classes.step} data-effect={step.effect} data-implicit>
      <span className={classes.marker} />
      <p className={classes.heading}>
        <span>
          <b>{step.title}.</b> <Sentence prose={step.sentence} />
        </span>
      </p>
      <div className={classes.body}>
        {step.url && <code>{step.url}</code>}
        <Changes changes={step.changes} maxOpen={4} />
      </div>
    </li>
  );
}

function InputRow({ labels }: { labels: Labels }) {
  return (
    <li className={classes.step} data-implicit>
      <span className={classes.marker} />
      <details>
        <summary>Starts with {plural(labels.length / 2, 'label')}</summary>
        <ul className={classes.labels}>
          {labelEntries(labels).map(([name, value]) => (
            <li key={name}>
              <code>
                {formatLabelName(name)}={quote(value)}
              </code>
            </li>
          ))}
        </ul>
      </details>
    </li>
  );
}

function RemoteSelect({ setup }: { setup: Setup }) {
  const remotes = useCase((state) => state.config.remoteWrites);
  if (!setup.remote) return null;
  if (remotes.length === 1) return <span className="dim">to {setup.remote.name}</span>;
  return (
    <NativeSelect
      aria-label="Remote write"
      data={remotes.map(({ name }, i) => ({ value: String(i), label: `to ${name}` }))}
      value={String(remotes.indexOf(setup.remote))}
      onChange={(event) => choose({ remote: Number(event.currentTarget.value) })}
    />
  );
}

const TITLES: Record<Stage, string> = {
  target: 'Before the scrape',
  metric: 'Before storing',
  write: 'Before sending',
};

export function StageSteps({ stage, setup, trace }: { stage: Stage; setup: Setup; trace?: StageTrace }) {
  const ruleCount = setup.lists[stage].entries.length;
  if (ruleCount + (trace?.steps.length ?? 0) === 0 && !(stage === 'write' && setup.remote)) return null;
  const key = stageKey(setup, stage);
  return (
    <section aria-label={key} className={classes.stage}>
      <header>
        <h3>{stage === 'target' && setup.plan.rulesOnly ? 'Rules' : TITLES[stage]}</h3>
        <code className="dim">{key}</code>
        {stage === 'write' && <RemoteSelect setup={setup} />}
      </header>
      {trace ? (
        <ol>
          {stage !== 'write' && <InputRow labels={trace.input} />}
          {trace.steps.map((step) =>
            step.kind === 'rule' ? (
              <RuleRow key={step.index} step={step} stage={stage} setup={setup} />
            ) : (
              <ImplicitRow key={step.title} step={step} />
            ),
          )}
        </ol>
      ) : (
        <p className="dim">
          No {stage === 'target' ? 'target' : 'series'} reaches this stage, which has{' '}
          {plural(ruleCount, 'rule')}.
        </p>
      )}
    </section>
  );
}
