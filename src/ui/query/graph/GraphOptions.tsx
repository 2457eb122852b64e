import { Checkbox, Popover, SegmentedControl, Stack } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import { IconButton } from '../../shared/IconButton';
import { changeSettings, useTimeZone } from '../../shared/settings';
import type { Panel } from '../link/panel-link';
import type { UpdatePanel } from '../link/use-panels';

const MODES = [
  { value: 'lines', label: 'Lines' },
  { value: 'stacked', label: 'Stacked' },
];

export function GraphOptions({
  panel: { stacked, exemplars, floor },
  update,
}: {
  panel: Panel;
  update: UpdatePanel;
}) {
  const utc = useTimeZone() === 'utc';
  return (
    <>
      <SegmentedControl
        aria-label="Graph style"
        data={MODES}
        transitionDuration={0}
        value={stacked ? 'stacked' : 'lines'}
        onChange={(mode) => update({ stacked: mode === 'stacked' })}
      />
      <Popover position="bottom-end" trapFocus returnFocus>
        <Popover.Target>
          <IconButton label="Graph options" icon={IconAdjustmentsHorizontal} />
        </Popover.Target>
        <Popover.Dropdown>
          <Stack gap={10}>
            <Checkbox
              label="Show exemplars"
              checked={exemplars}
              onChange={() => update({ exemplars: !exemplars })}
            />
            <Checkbox
              label={`Start the axis at ${floor || 'zero'}`}
              checked={floor !== undefined}
              onChange={() => update({ floor: floor === undefined ? 0 : undefined })}
            />
            <Checkbox
              label="Times in UTC"
              checked={utc}
              onChange={() => changeSettings({ timeZone: utc ? 'local' : 'utc' })}
            />
          </Stack>
        </Popover.Dropdown>
      </Popover>
    </>
  );
}
