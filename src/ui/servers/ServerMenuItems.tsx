import { Menu } from '@mantine/core';
import { IconBroadcast, IconPencil, IconPlus } from '@tabler/icons-react';
import { shortAddress } from '../../sources/http/address';
import { addressOf } from '../../sources/http/connection';
import { useSelection } from '../shared/source/selection';
import { SourceMenuItem } from '../shared/source/SourceMenuItem';
import { useSavedServers } from './saved-servers';
import {
  chooseForwarded,
  chooseSaved,
  openDialog,
  selectRecording,
  useSelectedServer,
  useServerChoice,
} from './server-choice';

const ICON = { size: 16, stroke: 1.75, 'aria-hidden': true };

export function ServerMenuItems() {
  const { servers } = useSavedServers();
  const { forwarded, recording } = useServerChoice();
  const selected = useSelectedServer();
  const onRecording = useSelection(({ selection }) => selection?.spec.kind === 'scrape');
  const editable = servers.find(({ id }) => id === selected);
  return (
    <>
      <Menu.Divider />
      {recording && (
        <SourceMenuItem
          kind="scrape"
          label={recording}
          detail="Live scrape"
          selected={onRecording}
          onClick={selectRecording}
        />
      )}
      {forwarded.map((connection) => (
        <SourceMenuItem
          key={connection.url}
          kind="server"
          label={shortAddress(addressOf(connection))}
          detail="Through the promscope command"
          selected={connection.url === selected}
          onClick={() => chooseForwarded(connection)}
        />
      ))}
      {servers.map((server) => (
        <SourceMenuItem
          key={server.id}
          kind="server"
          label={server.name}
          detail={server.locked ? 'Needs its credentials again' : server.url}
          selected={server.id === selected}
          onClick={() => chooseSaved(server)}
        />
      ))}
      <Menu.Item leftSection={<IconPlus {...ICON} />} onClick={() => openDialog({ kind: 'new' })}>
        Connect to a server…
      </Menu.Item>
      <Menu.Item leftSection={<IconBroadcast {...ICON} />} onClick={() => openDialog({ kind: 'scrape' })}>
        Scrape a target…
      </Menu.Item>
      {editable && (
        <Menu.Item
          leftSection={<IconPencil {...ICON} />}
          onClick={() => openDialog({ kind: 'edit', server: editable })}
        >
          Edit this server…
        </Menu.Item>
      )}
    </>
  );
}
