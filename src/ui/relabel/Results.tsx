import { Tabs } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { useLayoutEffect, useRef, type Ref } from 'react';
import { formatCount } from '../../model/text/strings';
import { BulkView } from './bulk/BulkView';
import { Caveats } from './Caveats';
import classes from './RelabelPage.module.css';
import type { Subject, View } from './state/case';
import { useCase } from './state/store';
import type { Analysis } from './state/use-analysis';
import { Refusal } from './steps/Outcome';
import { StepsView } from './steps/StepsView';

const SUBJECTS: readonly Subject[] = ['targets', 'series'];

export function Results({ analysis, ref }: { analysis: Analysis | undefined; ref: Ref<HTMLDivElement> }) {
  const view = useCase((state) => state.view);
  const warned = view !== 'steps' && analysis?.hints.some(({ level }) => level === 'warning');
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
        {view === 'steps' && (analysis ? <StepsView analysis={analysis} /> : <Refusal />)}
      </Tabs.Panel>
      {SUBJECTS.map((subject) => (
        <Tabs.Panel key={subject} value={subject} className={classes.view}>
          {analysis ? <BulkView analysis={analysis} subject={subject} /> : view === subject && <Refusal />}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
