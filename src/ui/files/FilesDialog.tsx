import { Button, Checkbox, Modal, Tabs } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { IconFolderOpen, IconTrash } from '@tabler/icons-react';
import { useEffect } from 'react';
import { plural } from '../../model/text/strings';
import { formatQuantity } from '../../model/text/units';
import type { Library, LibraryFile } from '../../sources/files/library';
import { IconButton } from '../shared/IconButton';
import { EmptyState, LoadingState } from '../shared/States';
import { changeFiles, listFiles, readSavedFiles } from './actions';
import { dismissAnnouncements } from './announce';
import { FileDetails } from './FileDetails';
import { FileOptions } from './FileOptions';
import classes from './FilesDialog.module.css';
import ProgressCard from './ProgressCard';
import { pickFiles, showDialog, useFiles } from './state';
import { countFindings } from './summary';

function Status({ file: { report, size, included } }: { file: LibraryFile }) {
  if (report?.refused) return <span data-level="error">Not opened</span>;
  if (!report || !included) return formatQuantity(size, 'bytes');
  const findings = countFindings(report);
  return (
    <>
      {plural(report.series, 'series', 'series')}
      {findings && ' · '}
      <span data-level={report.errors > 0 ? 'error' : 'warning'}>{findings}</span>
    </>
  );
}

function FileList({ files, shown }: { files: readonly LibraryFile[]; shown: LibraryFile }) {
  return (
    <ul className={classes.list} aria-label="Open files">
      {files.map((file) => {
        const { id, name, included, storage, report } = file;
        const unusable = report?.refused && storage !== 'kept';
        return (
          <li key={id} data-shown={file === shown || undefined}>
            <Checkbox
              aria-label={`Query ${name}`}
              checked={included && !unusable}
              disabled={unusable}
              onChange={() => void changeFiles({ kind: 'choose', id, choices: { included: !included } })}
            />
            <button
              type="button"
              className={classes.file}
              aria-current={file === shown}
              title={name}
              onClick={() => showDialog('files', id)}
            >
              <span className={`truncate ${classes.name}`}>{name}</span>
              <span className={`caption ${classes.status}`}>
                <Status file={file} />
              </span>
            </button>
            <IconButton
              label={`Remove ${name}`}
              icon={IconTrash}
              onClick={() => void changeFiles({ kind: 'remove', ids: [id] })}
            />
          </li>
        );
      })}
    </ul>
  );
}

function AddButtons({ autoFocus = false }: { autoFocus?: boolean }) {
  return (
    <>
      <Button autoFocus={autoFocus} onClick={pickFiles}>
        Open files…
      </Button>
      <Button variant="default" onClick={() => showDialog('text')}>
        Type or paste…
      </Button>
    </>
  );
}

function LibraryView({ library: { files, options } }: { library: Library }) {
  const shownId = useFiles((state) => state.shown);
  const shown = files.find(({ id }) => id === shownId) ?? files.at(0);
  if (!shown) {
    return (
      <EmptyState
        title="No files are open"
        icon={<IconFolderOpen size={28} stroke={1.5} aria-hidden />}
        // The button that removed the last file has gone, and the focus with it.
        actions={<AddButtons autoFocus />}
      >
        Drop files or a folder anywhere on the page, or paste a scrape. Prometheus text and protobuf,
        OpenMetrics, OTLP, remote write, saved query results and promtool’s output all open, gzipped or not.
        They stay in this browser.
      </EmptyState>
    );
  }
  return (
    <>
      <Tabs defaultValue="reports" keepMounted={false}>
        <Tabs.List>
          <Tabs.Tab value="reports">Reports</Tabs.Tab>
          <Tabs.Tab value="options">Options</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="reports" className={classes.reports}>
          <FileList files={files} shown={shown} />
          <FileDetails key={shown.id} file={shown} namesInstances={options.relation === 'targets'} />
        </Tabs.Panel>
        <Tabs.Panel value="options" className={classes.options}>
          <FileOptions
            options={options}
            onChange={(changes) => void changeFiles({ kind: 'options', options: { ...options, ...changes } })}
          />
        </Tabs.Panel>
      </Tabs>
      <div className={`cluster ${classes.footer}`}>
        <AddButtons />
        <div className={classes.progress}>
          <ProgressCard />
        </div>
        <Button
          variant="default"
          onClick={() => void changeFiles({ kind: 'remove', ids: files.map(({ id }) => id) })}
        >
          Remove all
        </Button>
      </div>
    </>
  );
}

export default function FilesDialog() {
  const library = useFiles((state) => state.library);
  const narrow = useMediaQuery('(max-width: 700px)', false, { getInitialValueInEffect: false });
  useEffect(() => {
    dismissAnnouncements();
    listFiles().then(readSavedFiles, readSavedFiles);
  }, []);
  return (
    <Modal opened title="Files" size={980} fullScreen={narrow} onClose={() => showDialog(undefined)}>
      {library ? <LibraryView library={library} /> : <LoadingState />}
    </Modal>
  );
}
