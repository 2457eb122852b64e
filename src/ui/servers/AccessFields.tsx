import { Group, Input, PasswordInput, SegmentedControl, TextInput } from '@mantine/core';
import { isSecretParam } from '../../model/security';
import { Callout } from '../shared/Callout';
import { PairsInput } from './PairsInput';
import type { ServerSettings } from './server-settings';
import type { SettingsForm } from './use-settings-form';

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
