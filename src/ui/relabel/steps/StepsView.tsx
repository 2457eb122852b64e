import { Button } from '@mantine/core';
import type { Hint } from '../../../relabel/hints/hint';
import { STAGES } from '../../../relabel/rule';
import { ruleName, type Setup } from '../../../relabel/setup';
import { Callout } from '../../shared/Callout';
import { Prose } from '../Prose';
import { useRulesText } from '../rules-text';
import type { Analysis } from '../state/use-analysis';
import { Chooser } from './Chooser';
import { Outcome } from './Outcome';
import { StageSteps } from './StageSteps';
import classes from './steps.module.css';

function Findings({ hints, setup }: { hints: readonly Hint[]; setup: Setup }) {
  const text = useRulesText();
  if (hints.length === 0) return null;
  return (
    <section aria-label="Findings" className={classes.findings}>
      {hints.map(({ level, message, fix, span, ...place }, i) => (
        <Callout
          key={i}
          level={level}
          actions={
            fix && (
              <Button
                variant="default"
                size="compact-xs"
                className={classes.fix}
                onClick={() => text.apply(fix)}
              >
                {fix.label}
              </Button>
            )
          }
        >
          <button type="button" className={classes.place} onClick={() => text.reveal(span)}>
            {ruleName(setup, place)}
          </button>{' '}
          <Prose phrase={message} />
        </Callout>
      ))}
    </section>
  );
}

export function StepsView({ analysis }: { analysis: Analysis }) {
  const { setup, runs, traces, hints } = analysis;
  return (
    <div className={classes.view}>
      <div className={classes.choosers}>
        <Chooser subject="targets" run={runs.targets} noun={setup.plan.rulesOnly ? 'Labels' : 'Target'} />
        <Chooser subject="series" run={runs.series} noun="Series" />
      </div>
      <Outcome analysis={analysis} />
      <Findings hints={hints} setup={setup} />
      {STAGES.map((stage) => (
        <StageSteps
          key={stage}
          stage={stage}
          setup={setup}
          trace={traces.find((trace) => trace.stage === stage)}
        />
      ))}
    </div>
  );
}
