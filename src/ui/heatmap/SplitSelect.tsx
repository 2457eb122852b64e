import { NativeSelect } from '@mantine/core';

interface Props {
  labels: readonly string[];
  value: string | undefined;
  onChange: (label: string | undefined) => void;
}

export function SplitSelect({ labels, value, onChange }: Props) {
  if (labels.length === 0) return null;
  return (
    <NativeSelect
      aria-label="Split by label"
      maw={200}
      data={[
        { value: '', label: 'No split' },
        ...labels.map((label) => ({ value: label, label: `Split by ${label}` })),
      ]}
      value={value ?? ''}
      onChange={(event) => onChange(event.currentTarget.value || undefined)}
    />
  );
}
