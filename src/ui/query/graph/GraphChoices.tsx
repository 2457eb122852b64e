import { Checkbox, Stack } from '@mantine/core';
import { changeSettings, useTimeZone } from '../../shared/settings';
import type { Panel } from '../link/panel-link';
import type { UpdatePanel } from '../link/use-panels';

export function GraphChoices({ panel: { exemplars, floor }, update }: { panel: Panel; update: UpdatePanel }) {
  const utc = useTimeZone() === 'utc';
  return (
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
  );
}
