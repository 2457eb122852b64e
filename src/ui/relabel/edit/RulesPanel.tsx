import { Button, Menu, NativeSelect, Select, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useEffect, useEffectEvent, useMemo, type RefObject } from 'react';
import type { Span } from '../../../model/text/span';
import { plural } from '../../../model/text/strings';
import { allErrors, type Job } from '../../../relabel/config/config';
import { EXAMPLES } from '../../../relabel/examples';
import type { Pools } from '../../../relabel/inputs/input';
import { STAGE_KEYS, STAGES, type Stage } from '../../../relabel/rule';
import type { Setup } from '../../../relabel/setup';
import { caseOf } from '../state/case';
import { replaceCase } from '../state/link-sync';
import { choose, editConfig, useCase } from '../state/store';
import { CodeEditor, type EditorHandle } from './CodeEditor';
import { rulesLanguage } from './languages';
import classes from './panels.module.css';

function describeJob({ name, targetRules, metricRules }: Job, pools: Pools | undefined): string {
  const targets = pools?.byJob.get(name);
  if (!targets) return plural(targetRules.entries.length + metricRules.entries.length, 'rule');
  const dropped = targets.filter(({ report }) => !report?.labels).length;
  return `${plural(targets.length - dropped, 'active', 'active')}, ${plural(dropped, 'dropped', 'dropped')}`;
}

function JobSelect({ jobs, job, pools }: { jobs: readonly Job[]; job: Job; pools: Pools | undefined }) {
  const details = useMemo(
    () => new Map(jobs.map((one) => [one.name, describeJob(one, pools)])),
    [jobs, pools],
  );
  return (
    <Select
      aria-label="Job"
      leftSection={
        <Text size="xs" c="dimmed" aria-hidden>
          Job
        </Text>
      }
      leftSectionWidth={38}
      leftSectionPointerEvents="none"
      className={classes.choice}
      data={[...details.keys()]}
      value={job.name}
      onChange={(name) => name !== null && choose({ job: name })}
      onFocus={(event) => event.currentTarget.select()}
      renderOption={({ option }) => (
        <span className={classes.option}>
          <span>{option.value}</span> <span>{details.get(option.value)}</span>
        </span>
      )}
      searchable
      allowDeselect={false}
      nothingFoundMessage="No such job"
      maxDropdownHeight={360}
      comboboxProps={{ width: 'min(480px, 94vw)', position: 'bottom-start', shadow: 'md' }}
    />
  );
}

function ExamplesMenu() {
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button variant="subtle" color="gray" rightSection={<IconChevronDown size={14} aria-hidden />}>
          Examples
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {EXAMPLES.map((example) => (
          <Menu.Item key={example.name} onClick={() => replaceCase(caseOf(example))}>
            {example.name}
            <Text size="xs" c="dimmed">
              {example.about}
            </Text>
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

function LinkFootnote() {
  return (
    <details className={`caption ${classes.footnote}`}>
      <summary>The page's link holds these rules and labels. Look them over before you share it.</summary>
      It leaves out comments, authentication and service discovery, and hides passwords in URLs and values
      with names such as <code>token</code>. A secret under any other name stays in it, as do host names.
    </details>
  );
}

interface Props {
  editor: RefObject<EditorHandle | null>;
  setup: Setup | undefined;
  pools: Pools | undefined;
  pointed: Span | undefined;
}

export function RulesPanel({ editor, setup, pools, pointed }: Props) {
  const config = useCase((state) => state.config);
  const chosenJob = useCase((state) => state.choices.job);
  const loaded = useCase((state) => state.loaded);
  const errors = useMemo(() => allErrors(config), [config]);

  const showJob = useEffectEvent(() => {
    if (setup && chosenJob !== undefined)
      editor.current?.scrollTo(setup.lists.target.keySpan ?? setup.job.span);
  });
  useEffect(() => {
    const frame = requestAnimationFrame(showJob);
    return () => cancelAnimationFrame(frame);
  }, [chosenJob, loaded]);

  return (
    <div className={`panel ${classes.panel} ${classes.rules}`}>
      <div className={`cluster ${classes.header}`}>
        <h2>Rules</h2>
        {setup && config.jobs.length > 1 && <JobSelect jobs={config.jobs} job={setup.job} pools={pools} />}
        {setup?.listStage && (
          <NativeSelect
            aria-label="Run the rules as"
            data={STAGES.map((value) => ({ value, label: `as ${STAGE_KEYS.prometheus[value]}` }))}
            value={setup.listStage}
            onChange={(event) => choose({ stage: event.currentTarget.value as Stage })}
          />
        )}
        <div className={classes.tools}>
          <ExamplesMenu />
        </div>
      </div>
      <CodeEditor
        ref={editor}
        label="Rules"
        value={config.text}
        onChange={editConfig}
        language={rulesLanguage}
        prompt="Paste rules, a prometheus.yml, Helm values or a ServiceMonitor"
        errors={errors}
        highlight={pointed}
      />
      <LinkFootnote />
    </div>
  );
}
