import { Button, Loader, SegmentedControl } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import { useState } from 'react';
import type { Diagnostic } from '../../../model/diagnostic';
import { code, say } from '../../../model/text/prose';
import { plural } from '../../../model/text/strings';
import type { Setup } from '../../../relabel/setup';
import { toFailure, type SourceFailure } from '../../../sources/source-error';
import { Callout } from '../../shared/Callout';
import { DiagnosticView } from '../../shared/Diagnostic';
import { IconButton } from '../../shared/IconButton';
import type { ActiveSource } from '../../shared/source/active-source';
import { loadFromFile, loadFromServer } from '../state/load-targets';
import { changeInputs, typeTarget, useCase } from '../state/store';
import { pickedIndex } from '../state/use-analysis';
import type { Targets } from '../state/use-inputs';
import classes from './panels.module.css';
import { TypedInputs } from './TypedInputs';

/** The input stays out of the page, whose one file input is the header's. */
function pickFile(onPicked: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.onchange = () => input.files?.[0] && onPicked(input.files[0]);
  input.click();
}

function ListedTargets({ targets: { items, pools } }: { targets: Targets }) {
  const editChosen = () => typeTarget(items[pickedIndex(useCase.getState(), 'targets', items)].labels);
  return (
    <p className={`caption cluster ${classes.status}`}>
      {plural(items.length, 'target')}
      {pools && ' in this job'}.
      {items.length > 0 && (
        <Button variant="subtle" size="compact-xs" onClick={editChosen}>
          Edit a copy of the chosen one
        </Button>
      )}
    </p>
  );
}

function Strays({ count }: { count: number }) {
  const showStrays = useCase((state) => state.showStrays);
  const toggle = (
    <Button
      variant="default"
      size="compact-xs"
      onClick={() => changeInputs('targets', { showStrays: !showStrays })}
    >
      {showStrays ? "Back to the job's own" : 'Run them through this job'}
    </Button>
  );
  const message = `${plural(count, 'target belongs', 'targets belong')} to none of these jobs.`;
  return (
    <DiagnosticView diagnostic={{ id: 'targets-without-job', severity: 'note', message }} actions={toggle} />
  );
}

function unlistedTargets(count: number): Diagnostic {
  const message = say`The server dropped ${plural(count, 'more target')} than it lists, because of ${code('keep_dropped_targets')}.`;
  return { id: 'unlisted-targets', severity: 'warning', message };
}

interface Props {
  setup: Setup | undefined;
  targets: Targets;
  active: ActiveSource | undefined;
}

export function TargetsPanel({ setup, targets, active }: Props) {
  const loaded = useCase((state) => state.loaded);
  const [{ pending, warning, failure }, setLoading] = useState<{
    pending?: true;
    warning?: string;
    failure?: SourceFailure;
  }>({});
  const load = (loading: Promise<string | undefined>) => {
    setLoading({ pending: true });
    loading.then(
      (warning) => setLoading({ warning }),
      (error: unknown) => setLoading({ failure: toFailure(error) }),
    );
  };
  const openReply = () => pickFile((file) => load(loadFromFile(file.name, file)));
  const sources = [
    { value: 'typed', label: 'Typed' },
    ...(setup?.job.staticTargets.length ? [{ value: 'static', label: 'static_configs' }] : []),
    ...(loaded
      ? [{ value: 'loaded', label: <span className={classes.sourceName}>{loaded.name}</span> }]
      : []),
  ];
  const reloads = loaded !== undefined && loaded.name === active?.label;
  const strays = targets.pools?.strays.length ?? 0;
  return (
    <div className={`panel ${classes.panel} ${classes.targets}`}>
      <div className={`cluster ${classes.header}`}>
        <h2>Targets</h2>
        {sources.length > 1 && (
          <SegmentedControl
            aria-label="Where the targets come from"
            data={sources}
            value={targets.from}
            onChange={(from) => changeInputs('targets', { targetsFrom: from as Targets['from'] })}
          />
        )}
        {setup?.listStage && setup.listStage !== 'target' && (
          <span className="dim">Not used by series rules</span>
        )}
        <div className={classes.tools}>
          {active?.kind === 'server' && (
            <Button
              variant={reloads ? 'default' : undefined}
              leftSection={pending && <Loader size={12} color="currentColor" />}
              aria-busy={pending}
              // Not disabled while it works, which would take the focus from it.
              onClick={() => pending || load(loadFromServer(active))}
            >
              {reloads ? 'Load again' : 'Load targets and rules from server'}
            </Button>
          )}
          <IconButton label="Open a saved targets reply" icon={IconFileImport} onClick={openReply} />
        </div>
      </div>
      {targets.from === 'typed' ? <TypedInputs subject="targets" /> : <ListedTargets targets={targets} />}
      <div className={classes.callouts} role="status">
        {failure && (
          <Callout level="error">
            {failure.message} {failure.remedy}
          </Callout>
        )}
        {warning && <Callout level="warning">{warning}</Callout>}
        {targets.unlisted > 0 && <DiagnosticView diagnostic={unlistedTargets(targets.unlisted)} />}
        {strays > 0 && <Strays count={strays} />}
      </div>
    </div>
  );
}
