import { Tabs } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { useLayoutEffect, useRef, type Ref } from 'react';
import type { Diagnostic } from '../../model/diagnostic';
import { code, say } from '../../model/text/prose';
import { formatCount } from '../../model/text/strings';
import type { Job } from '../../relabel/config/config';
import { DiagnosticList } from '../shared/Diagnostic';
import { BulkView } from './bulk/BulkView';
import classes from './RelabelPage.module.css';
import type { Subject, View } from './state/case';
import { useCase } from './state/store';
import type { Analysis } from './state/use-analysis';
import { UnreadableRules } from './steps/OutcomeView';
import { StepsView } from './steps/StepsView';

const OPERATOR_RULES_NOT_RUN: Diagnostic = {
  id: 'operator-rules-not-run',
  severity: 'note',
  message: say`The operator's own rules are not run here. They drop targets that miss the monitor's selector or port, and set ${code('job')}, ${code('namespace')}, ${code('pod')} and more. To run them, load the rules from the server.`,
};

/** Why the results, in any view, must not pass for Prometheus's. */
function Caveats({ job }: { job: Job }) {
  // An error outside the rules does not stop a run.
  const error = useCase(({ config }) => job.errors.at(0) ?? config.errors.at(0));
  const caveats: Diagnostic[] = [];
  if (error) {
    const message = say`Prometheus would refuse this configuration, and the results leave the faulty part out. ${error.message}`;
    caveats.push({ id: error.id, severity: 'error', message });
  }
  if (job.kind === 'monitor') caveats.push(OPERATOR_RULES_NOT_RUN);
  return <DiagnosticList diagnostics={caveats} className={classes.caveats} />;
}

const SUBJECTS: readonly Subject[] = ['targets', 'series'];

export function Results({ analysis, ref }: { analysis: Analysis | undefined; ref: Ref<HTMLDivElement> }) {
  const view = useCase((state) => state.view);
  const warned = view !== 'steps' && analysis?.diagnostics.some(({ severity }) => severity === 'warning');
  const steps = useRef<HTMLDivElement>(null);
  const lastView = useRef(view);
  // A row that opens its steps is hidden by that, and must not take the focus with it.
  useLayoutEffect(() => {
    const focused = document.activeElement;
    const lost = focused === document.body || Boolean(focused?.closest('[role=tabpanel]'));
    if (view === 'steps' && lastView.current !== view && lost) steps.current?.focus();
    lastView.current = view;
  }, [view]);
  return (
    <Tabs
      ref={ref}
      className={`panel ${classes.results}`}
      value={view}
      keepMountedMode="display-none"
      onChange={(chosen) => useCase.setState({ view: chosen as View })}
    >
      <Tabs.List aria-label="Results">
        <Tabs.Tab
          value="steps"
          rightSection={
            warned && (
              <IconAlertTriangle size={14} color="var(--warning)" role="img" aria-label="with warnings" />
            )
          }
        >
          Steps
        </Tabs.Tab>
        {SUBJECTS.map((subject) => (
          <Tabs.Tab key={subject} value={subject}>
            All {subject}{' '}
            <span className={classes.count}>
              {analysis && formatCount(analysis.runs[subject].items.length)}
            </span>
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {analysis && <Caveats job={analysis.setup.job} />}
      <Tabs.Panel ref={steps} value="steps" className={classes.view} tabIndex={0}>
        {view === 'steps' && (analysis ? <StepsView analysis={analysis} /> : <UnreadableRules />)}
      </Tabs.Panel>
      {SUBJECTS.map((subject) => (
        <Tabs.Panel key={subject} value={subject} className={classes.view}>
          {analysis ? (
            <BulkView analysis={analysis} subject={subject} />
          ) : (
            view === subject && <UnreadableRules />
          )}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
