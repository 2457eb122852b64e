import { Button, Group, Input, PasswordInput, SegmentedControl, Stack, TextInput } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import { isSecretParam } from '../../model/security';
import type { Pair } from '../../sources/http/connection';
import { Callout } from '../shared/Callout';
import { IconButton } from '../shared/IconButton';
import type { ServerSettings } from './server-settings';
import type { SettingsForm } from './use-settings-form';

interface Props {
  /** "Header" */
  noun: string;
  example: Pair;
  pairs: readonly Pair[];
  isSecret(name: string): boolean;
  onChange(pairs: readonly Pair[]): void;
}

/** Rows of a name and a value. */
function PairsInput({ noun, example, pairs, isSecret, onChange }: Props) {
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

const AUTH_CHOICES: { value: ServerSettings['auth']; label: string }[] = [
  { value: 'none', label: 'None' },
  { value: 'basic', label: 'Basic' },
  { value: 'bearer', label: 'Bearer token' },
];

/** Authentication, headers and parameters. */
export function AccessFields({ form: { settings, change, secretsDropped } }: { form: SettingsForm }) {
  const { auth, username, secret, headers, params } = settings;
  return (
    <>
      {secretsDropped && (
        <Callout level="info">The credentials were for another host, so they have been cleared.</Callout>
      )}
      <Input.Wrapper label="Authentication" labelElement="div">
        <SegmentedControl
          fullWidth
          aria-label="Authentication"
          data={AUTH_CHOICES}
          value={auth}
          onChange={(auth) => change({ auth, secret: '' })}
        />
      </Input.Wrapper>
      {auth !== 'none' && (
        <Group gap={6} grow>
          {auth === 'basic' && (
            <TextInput
              label="User name"
              autoComplete="off"
              data-autofocus
              value={username}
              onChange={({ target }) => change({ username: target.value })}
            />
          )}
          <PasswordInput
            label={auth === 'basic' ? 'Password' : 'Token'}
            // Keeps the browser from filling in what it saved for another server.
            autoComplete="new-password"
            data-autofocus
            value={secret}
            onChange={({ target }) => change({ secret: target.value })}
          />
        </Group>
      )}
      <PairsInput
        noun="Header"
        example={['X-Scope-OrgID', 'tenant']}
        pairs={headers}
        isSecret={() => true}
        onChange={(headers) => change({ headers })}
      />
      <PairsInput
        noun="Parameter"
        example={['dedup', 'false']}
        pairs={params}
        isSecret={isSecretParam}
        onChange={(params) => change({ params })}
      />
    </>
  );
}
