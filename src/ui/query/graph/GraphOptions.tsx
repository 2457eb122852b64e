import { Popover, SegmentedControl } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import { useState } from 'react';
import { IconButton } from '../../shared/IconButton';
import { useOnDemand } from '../../shared/use-on-demand';
import type { Panel } from '../link/panel-link';
import type { UpdatePanel } from '../link/use-panels';

const MODES = [
  { value: 'lines', label: 'Lines' },
  { value: 'stacked', label: 'Stacked' },
];

export function GraphOptions({ panel, update }: { panel: Panel; update: UpdatePanel }) {
  const [opened, setOpened] = useState(false);
  const Choices = useOnDemand('The graph options', () => import('./GraphChoices'), opened)?.GraphChoices;
  return (
    <>
      <SegmentedControl
        aria-label="Graph style"
        data={MODES}
        transitionDuration={0}
        value={panel.stacked ? 'stacked' : 'lines'}
        onChange={(mode) => update({ stacked: mode === 'stacked' })}
      />
      <Popover
        opened={opened && Choices !== undefined}
        onChange={setOpened}
        position="bottom-end"
        trapFocus
        returnFocus
      >
        <Popover.Target>
          <IconButton
            label="Graph options"
            icon={IconAdjustmentsHorizontal}
            onClick={() => setOpened(!opened)}
          />
        </Popover.Target>
        <Popover.Dropdown>{Choices && <Choices panel={panel} update={update} />}</Popover.Dropdown>
      </Popover>
    </>
  );
}
