import { Menu } from '@mantine/core';
import { IconListDetails, IconPencil } from '@tabler/icons-react';
import { useEffect } from 'react';
import { useSelection } from '../shared/source/selection';
import { SourceMenuItem } from '../shared/source/SourceMenuItem';
import { withActions } from './on-demand';
import { libraryLabel, showDialog, useFiles } from './state';

const ICON = { size: 16, stroke: 1.75, 'aria-hidden': true };

export function FileMenuItems() {
  const library = useFiles((state) => state.library);
  const selected = useSelection((state) => state.selection?.spec.kind === 'files');
  useEffect(() => withActions((actions) => actions.listFiles()), []);
  const label = library && libraryLabel(library);
  return (
    <>
      {label && (
        <SourceMenuItem
          kind="files"
          label={label}
          detail="Opened in this browser"
          selected={selected}
          onClick={() => withActions((actions) => actions.selectSavedFiles())}
        />
      )}
      <Menu.Item leftSection={<IconListDetails {...ICON} />} onClick={() => showDialog('files')}>
        Manage files…
      </Menu.Item>
      <Menu.Item leftSection={<IconPencil {...ICON} />} onClick={() => showDialog('text')}>
        Type or paste series…
      </Menu.Item>
    </>
  );
}
