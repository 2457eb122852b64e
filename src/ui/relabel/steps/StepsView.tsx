import { IconChevronLeft, IconChevronRight, IconX } from '@tabler/icons-react';
import { useEffect } from 'react';
import { formatSeries } from '../../../model/labels/labels';
import { formatCount } from '../../../model/text/strings';
import type { RuleDiagnostic } from '../../../relabel/checks/check';
import { targetName } from '../../../relabel/inputs/input';
import { STAGES } from '../../../relabel/rule';
import { ruleName, type Setup } from '../../../relabel/setup';
import { DiagnosticList, DiagnosticView } from '../../shared/Diagnostic';
import { IconButton } from '../../shared/IconButton';
import { useRulesText } from '../rules-text';
import type { Subject } from '../state/case';
import { pick, useCase } from '../state/store';
import type { Analysis, Run } from '../state/use-analysis';
import { OutcomeView } from './OutcomeView';
import { StageSteps } from './StageSteps';
import classes from './steps.module.css';

/** Names the input whose steps are shown, and steps through the others, or through those of one bulk row. */
function Chooser({ subject, run, noun }: { subject: Subject; run: Run; noun: string }) {
  const { items, index } = run;
  const walked = useCase((state) => state.picks[subject].walk);
  if (items.length === 0) return null;
  const walk = walked?.members.includes(index) ? walked : undefined;
  const position = walk ? walk.members.indexOf(index) : index;
  const reach = walk?.members.length ?? items.length;
  const move = (by: number) => {
    const next = (position + by + reach) % reach;
    pick(subject, { index: walk?.members[next] ?? next, walk });
  };
  const name = (subject === 'targets' ? targetName : formatSeries)(items[index].labels);
  const one = subject === 'targets' ? 'target' : 'series';
  return (
    <div className={classes.chooser} role="group" aria-label={`Chosen ${one}`}>
      <span className={`caption ${classes.term}`}>{noun}</span>
      <code title={name}>{name}</code>
      {items.length > 1 && (
        <span className={`caption ${classes.pager}`}>
          {formatCount(position + 1)} of {formatCount(walk?.count ?? items.length)} {walk?.title}
          {walk && (
            <IconButton
              size="sm"
              label={`Step through all ${subject}`}
              icon={IconX}
              onClick={() => pick(subject, { index })}
            />
          )}
          <IconButton size="sm" label={`Previous ${one}`} icon={IconChevronLeft} onClick={() => move(-1)} />
          <IconButton size="sm" label={`Next ${one}`} icon={IconChevronRight} onClick={() => move(1)} />
        </span>
      )}
    </div>
  );
}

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
