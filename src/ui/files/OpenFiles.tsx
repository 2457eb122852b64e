import { Button } from '@mantine/core';
import { IconListDetails, IconFolderOpen } from '@tabler/icons-react';
import { lazy, Suspense, type ChangeEvent } from 'react';
import { useFileClaim } from '../shared/file-claim';
import { IconButton } from '../shared/IconButton';
import { useSelection } from '../shared/source/selection';
import { withActions } from './on-demand';
import classes from './OpenFiles.module.css';
import { PICKER_ID, pickFiles, showDialog, useFiles } from './state';
import { useFileGestures } from './use-file-gestures';

const FilesDialog = lazy(() => import('./FilesDialog'));
const TextDialog = lazy(() => import('./TextDialog'));
const ProgressCard = lazy(() => import('./ProgressCard'));

const METRICS_KINDS = 'Scrapes, OpenMetrics, OTLP, remote write or saved query results.';

function openPicked({ currentTarget }: ChangeEvent<HTMLInputElement>) {
  const files = [...(currentTarget.files ?? [])];
  // So that picking the same file again is a change.
  currentTarget.value = '';
  if (files.length > 0) withActions((actions) => actions.openDropped(files));
}

export function OpenFiles() {
  const dragging = useFileGestures();
  const kinds = useFileClaim((state) => state.claim?.kinds ?? METRICS_KINDS);
  const dialog = useFiles((state) => state.dialog);
  const busy = useFiles((state) => state.progress !== undefined);
  const selected = useSelection((state) => state.selection?.spec.kind === 'files');
  return (
    <>
      {selected && (
        <IconButton
          label="File reports and options"
          icon={IconListDetails}
          onClick={() => showDialog('files')}
        />
      )}
      <Button
        variant="default"
        leftSection={<IconFolderOpen size={15} stroke={1.75} aria-hidden />}
        onClick={pickFiles}
      >
        Open
      </Button>
      <input id={PICKER_ID} type="file" multiple hidden aria-label="Open files" onChange={openPicked} />
      {dragging && (
        <div className={classes.dropZone}>
          <strong>Drop to open</strong>
          {kinds} Nothing leaves this machine.
        </div>
      )}
      <Suspense>
        {dialog === 'files' && <FilesDialog />}
        {dialog === 'text' && <TextDialog />}
      </Suspense>
      <Suspense>{busy && dialog !== 'files' && <ProgressCard floating />}</Suspense>
    </>
  );
}
