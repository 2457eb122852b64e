import { Button, Group, Input, PasswordInput, Stack, TextInput } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { Pair } from '../../sources/http/connection';
import { IconButton } from '../shared/IconButton';

interface Props {
  /** "Header" */
  noun: string;
  example: Pair;
  pairs: readonly Pair[];
  isSecret(name: string): boolean;
  onChange(pairs: readonly Pair[]): void;
}

/** Rows of a name and a value. */
export function PairsInput({ noun, example, pairs, isSecret, onChange }: Props) {
  const rows = pairs.map(([name, value], i) => {
    const ValueInput = isSecret(name) ? PasswordInput : TextInput;
    return (
      <Group key={i} gap={6} wrap="nowrap">
        <TextInput
          flex={1}
          aria-label={`${noun} ${i + 1} name`}
          placeholder={example[0]}
          autoFocus={name === '' && value === ''}
          spellCheck={false}
          value={name}
          onChange={({ target }) => onChange(pairs.with(i, [target.value, value]))}
        />
        <ValueInput
          flex={1}
          aria-label={`${noun} ${i + 1} value`}
          placeholder={example[1]}
          autoComplete="off"
          data-autofocus={value === '' || undefined}
          value={value}
          onChange={({ target }) => onChange(pairs.with(i, [name, target.value]))}
        />
        <IconButton
          label={`Remove ${noun.toLowerCase()} ${i + 1}`}
          icon={IconX}
          onClick={() => onChange(pairs.toSpliced(i, 1))}
        />
      </Group>
    );
  });
  return (
    <Stack gap={4} role="group" aria-label={`${noun}s`}>
      {pairs.length > 0 && <Input.Label labelElement="div" size="xs">{`${noun}s`}</Input.Label>}
      {rows}
      <Button
        variant="subtle"
        size="compact-xs"
        style={{ alignSelf: 'start' }}
        leftSection={<IconPlus size={13} aria-hidden />}
        onClick={() => onChange([...pairs, ['', '']])}
      >
        Add a {noun.toLowerCase()}
      </Button>
    </Stack>
  );
}
