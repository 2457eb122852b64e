import { useEffect } from 'react';
import { STAGES } from '../../../relabel/rule';
import { useRulesText } from '../rules-text';
import type { Analysis } from '../state/use-analysis';
import { Chooser } from './Chooser';
import { Findings } from './Findings';
import { Outcome } from './Outcome';
import { StageSteps } from './StageSteps';
import classes from './steps.module.css';

export function StepsView({ analysis }: { analysis: Analysis }) {
  const { setup, runs, traces, hints } = analysis;
  const text = useRulesText();
  // No pointer leaves a step that is taken away, or whose text has moved.
  useEffect(() => () => text.point(undefined), [text, setup]);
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
