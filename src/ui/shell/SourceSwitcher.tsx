import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { FileMenuItems } from '../files/FileMenuItems';
import { ServerMenuItems } from '../servers/ServerMenuItems';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { SOURCE_ICONS } from '../shared/source/source-icons';
import { SourceMenuItem } from '../shared/source/SourceMenuItem';
import classes from './Header.module.css';

export function SourceSwitcher() {
  const selection = useSelection((state) => state.selection);
  const label = selection?.label ?? 'Starting…';
  const Glyph = SOURCE_ICONS[selection?.spec.kind ?? 'demo'];
  return (
    <Menu position="bottom-end" width={300}>
      <Menu.Target>
        <Button
          variant="default"
          className={classes.switcher}
          aria-label={`Source: ${label}`}
          leftSection={<Glyph size={15} stroke={1.75} aria-hidden />}
          rightSection={<IconChevronDown size={14} aria-hidden />}
        >
          <span className={classes.sourceName}>{label}</span>
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <SourceMenuItem
          kind="demo"
          label={DEMO.label}
          detail="A made-up shop with a latency incident"
          selected={selection?.spec.kind === 'demo'}
          onClick={() => selectSource(DEMO)}
        />
        <FileMenuItems />
        <ServerMenuItems />
      </Menu.Dropdown>
    </Menu>
  );
}
