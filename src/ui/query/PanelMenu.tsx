import { Menu } from '@mantine/core';
import { IconDotsVertical } from '@tabler/icons-react';
import { IconButton } from '../shared/IconButton';
import { MAX_PANELS } from './limits';
import type { Panel } from './link/panel-link';
import type { PanelActions } from './link/use-panels';

interface Props {
  index: number;
  count: number;
  settings: string;
  panel: Panel;
  actions: PanelActions;
}

export function PanelMenu({ index, count, settings, panel, actions }: Props) {
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <IconButton label="Panel options" icon={IconDotsVertical} />
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => actions.update(index, { treeHidden: !panel.treeHidden })}>
          {panel.treeHidden ? 'Show the tree' : 'Hide the tree'}
        </Menu.Item>
        <Menu.Item disabled={count >= MAX_PANELS} onClick={() => actions.splice(index + 1, 0, settings)}>
          Duplicate this panel
        </Menu.Item>
        <Menu.Item disabled={count === 1} onClick={() => actions.splice(index, 1)}>
          Remove this panel
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
