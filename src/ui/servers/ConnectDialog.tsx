import { Button, Checkbox, TextInput } from '@mantine/core';
import { formatServerAddress, parseServerAddress, shortAddress } from '../../sources/http/address';
import { withWorker } from '../../sources/worker/client';
import { Callout } from '../shared/Callout';
import { showNotice } from '../shared/notices';
import { DEMO, selectSource } from '../shared/source/selection';
import { AccessFields } from './AccessFields';
import { FormDialog } from './FormDialog';
import { forgetServer, saveServer, useSavedServers, type SavedServer } from './saved-servers';
import { chooseSaved, closeDialog, useSelectedServer, type ServerDialog } from './server-choice';
import { BLANK_SETTINGS, hasSecrets, toConnection, type ServerSettings } from './server-settings';
import { useSettingsForm } from './use-settings-form';

const TITLES = { new: 'Connect to a server', edit: 'Edit the server', link: 'Connect to this server?' };

function test(settings: ServerSettings) {
  return withWorker(async (api) => (await api.servers()).test(toConnection(settings)));
}

function connect(settings: ServerSettings, edited: SavedServer | undefined): void {
  const name = settings.name || shortAddress(settings.url);
  // Entering a server again replaces its entry; under another name it may be another tenant.
  const same = useSavedServers
    .getState()
    .servers.find((other) => other.name === name && other.url === settings.url);
  chooseSaved(saveServer({ ...settings, name }, (edited ?? same)?.id));
  closeDialog();
}

function forget(server: SavedServer, selected: boolean): void {
  forgetServer(server.id);
  if (selected) selectSource(DEMO);
  closeDialog();
  const action = { label: 'Undo', run: () => void saveServer(server, server.id) };
  showNotice({
    level: 'info',
    message: `${server.name} is forgotten.`,
    action: server.locked ? undefined : action,
  });
}

function initialSettings(dialog: ServerDialog): ServerSettings {
  if (dialog.kind === 'link') return { ...BLANK_SETTINGS, url: formatServerAddress(dialog.url) };
  if (dialog.kind !== 'edit') return BLANK_SETTINGS;
  const { name, url } = dialog.server;
  // A name that only repeats the address follows it.
  return { ...dialog.server, name: name === shortAddress(url) ? '' : name, url: formatServerAddress(url) };
}

export default function ConnectDialog({ dialog }: { dialog: Exclude<ServerDialog, { kind: 'scrape' }> }) {
  const edited = dialog.kind === 'edit' ? dialog.server : undefined;
  const selected = useSelectedServer();
  const accept = (settings: ServerSettings) => connect(settings, edited);
  const form = useSettingsForm({ initial: initialSettings(dialog), parse: parseServerAddress, test, accept });
  const { settings, change, attempt } = form;
  const otherActions = (
    <>
      {edited && (
        <Button
          variant="subtle"
          c="var(--error)"
          color="gray"
          px={8}
          onClick={() => forget(edited, edited.id === selected)}
        >
          Forget
        </Button>
      )}
      {attempt.state === 'failed' && (
        <Button variant="subtle" px={8} onClick={() => accept(attempt.settings)}>
          Save anyway
        </Button>
      )}
    </>
  );
  return (
    <FormDialog title={TITLES[dialog.kind]} form={form} submitLabel="Connect" otherActions={otherActions}>
      {dialog.kind === 'link' && (
        <Callout level="warning">
          The link asks for <strong>{new URL(dialog.url).host}</strong>, which is new to this browser. Nothing
          has been sent to it. If you connect, it gets the link’s queries and any that you type.
        </Callout>
      )}
      {edited?.locked && (
        <Callout level="info">Its credentials were kept for one tab only. Enter them again.</Callout>
      )}
      <TextInput
        label="Address"
        description="Prometheus, Thanos, Mimir, VictoriaMetrics or Grafana’s data-source proxy, with any base path"
        placeholder="http://localhost:9090"
        inputMode="url"
        autoCapitalize="off"
        spellCheck={false}
        // A stray Enter must not accept a stranger's link, and a locked server lacks only its credentials.
        data-autofocus={dialog.kind === 'link' || edited?.locked ? undefined : true}
        value={settings.url}
        error={form.addressError}
        onChange={({ target }) => change({ url: target.value })}
      />
      <TextInput
        label="Name"
        placeholder={shortAddress(parseServerAddress(settings.url)?.url ?? 'Production')}
        value={settings.name}
        onChange={({ target }) => change({ name: target.value })}
      />
      <AccessFields form={form} />
      {(settings.auth !== 'none' || settings.headers.length > 0 || hasSecrets(settings)) && (
        <Checkbox
          label="Keep the credentials after this tab closes"
          description="Anyone who uses this browser profile can then read them. They never enter a link."
          checked={settings.remember}
          onChange={({ target }) => change({ remember: target.checked })}
        />
      )}
    </FormDialog>
  );
}
