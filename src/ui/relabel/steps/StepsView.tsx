import { useEffect } from 'react';
import type { RuleDiagnostic } from '../../../relabel/checks/check';
import { STAGES } from '../../../relabel/rule';
import { ruleName, type Setup } from '../../../relabel/setup';
import { DiagnosticList, DiagnosticView } from '../../shared/Diagnostic';
import { useRulesText } from '../rules-text';
import type { Analysis } from '../state/use-analysis';
import { Chooser } from './Chooser';
import { OutcomeView } from './OutcomeView';
import { StageSteps } from './StageSteps';
import classes from './steps.module.css';

/** Default configurations have many rules that are idle on any one cluster; their notes must not bury the steps. */
const MAX_OPEN_NOTES = 2;

function Findings({ diagnostics, setup }: { diagnostics: readonly RuleDiagnostic[]; setup: Setup }) {
  const text = useRulesText();
  if (diagnostics.length === 0) return null;
  const list = (some: readonly RuleDiagnostic[]) => (
    <DiagnosticList diagnostics={some}>
      {(one) => (
        <DiagnosticView
          diagnostic={one}
          placeName={ruleName(setup, one)}
          onReveal={() => text.reveal(one.place.span)}
          onFix={text.apply}
        />
      )}
    </DiagnosticList>
  );
  const notes = diagnostics.filter(({ severity }) => severity === 'note');
  return (
    <section aria-label="Findings" className={classes.findings}>
      {list(diagnostics.filter(({ severity }) => severity !== 'note'))}
      {notes.length > MAX_OPEN_NOTES ? (
        <details>
          <summary>{notes.length} notes on rules that may do nothing</summary>
          {list(notes)}
        </details>
      ) : (
        list(notes)
      )}
    </section>
  );
}

export function StepsView({ analysis }: { analysis: Analysis }) {
  const { setup, runs, traces, diagnostics } = analysis;
  const text = useRulesText();
  // No pointer leaves a step that is taken away, or whose text has moved.
  useEffect(() => () => text.point(undefined), [text, setup]);
  return (
    <div className={classes.view}>
      <div>
        <Chooser subject="targets" run={runs.targets} noun={setup.plan.rulesOnly ? 'Labels' : 'Target'} />
        <Chooser subject="series" run={runs.series} noun="Series" />
      </div>
      <OutcomeView analysis={analysis} />
      <Findings diagnostics={diagnostics} setup={setup} />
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
