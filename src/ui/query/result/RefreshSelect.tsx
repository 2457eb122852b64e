import { NativeSelect } from '@mantine/core';
import { IconRefresh } from '@tabler/icons-react';
import { formatDuration, MINUTE, SECOND } from '../../../model/time/duration';

const INTERVALS = [5 * SECOND, 15 * SECOND, 30 * SECOND, MINUTE, 5 * MINUTE];

interface Props {
  every: number | undefined;
  onChange: (every: number | undefined) => void;
}

export function RefreshSelect({ every, onChange }: Props) {
  const intervals = [...new Set([...INTERVALS, ...(every ? [every] : [])])].sort((a, b) => a - b);
  return (
    <NativeSelect
      aria-label="Auto-refresh"
      title="Auto-refresh"
      leftSection={<IconRefresh size={14} aria-hidden />}
      data={[
        { value: '', label: 'Off' },
        ...intervals.map((one) => ({ value: `${one}`, label: formatDuration(one) })),
      ]}
      value={`${every ?? ''}`}
      onChange={(event) => onChange(Number(event.currentTarget.value) || undefined)}
    />
  );
}
