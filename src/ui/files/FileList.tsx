import { Checkbox } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import { plural } from '../../model/text/strings';
import { formatQuantity } from '../../model/text/units';
import type { LibraryFile } from '../../sources/files/library';
import { IconButton } from '../shared/IconButton';
import { changeFiles } from './actions';
import classes from './FilesDialog.module.css';
import { showDialog } from './state';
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

export function FileList({ files, shown }: { files: readonly LibraryFile[]; shown: LibraryFile }) {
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
              <span className={classes.name}>{name}</span>
              <span className={classes.status}>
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
