import { Input, Popover, SegmentedControl, Stack, useComputedColorScheme } from '@mantine/core';
import { IconMoon, IconSun } from '@tabler/icons-react';
import { IconButton } from '../shared/IconButton';
import { changeSettings, useSettings, type Settings } from '../shared/settings';

const SCHEMES: { value: Settings['colorScheme']; label: string }[] = [
  { value: 'auto', label: 'System' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

const ZONES: { value: Settings['timeZone']; label: string }[] = [
  { value: 'local', label: 'Local' },
  { value: 'utc', label: 'UTC' },
];

export function SettingsMenu() {
  const { colorScheme, timeZone } = useSettings();
  const dark = useComputedColorScheme() === 'dark';
  return (
    <Popover position="bottom-end" width={230} trapFocus returnFocus>
      <Popover.Target>
        <IconButton label="Colour scheme and time zone" icon={dark ? IconMoon : IconSun} size={30} />
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          <Input.Wrapper label="Colour scheme" labelElement="div">
            <SegmentedControl
              fullWidth
              aria-label="Colour scheme"
              data={SCHEMES}
              value={colorScheme}
              onChange={(colorScheme) => changeSettings({ colorScheme })}
            />
          </Input.Wrapper>
          <Input.Wrapper label="Time zone" labelElement="div">
            <SegmentedControl
              fullWidth
              aria-label="Time zone"
              data={ZONES}
              value={timeZone}
              onChange={(timeZone) => changeSettings({ timeZone })}
            />
          </Input.Wrapper>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
