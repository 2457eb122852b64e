import { create } from 'zustand';
import { shortAddress } from '../../sources/http/address';
import type { Connection } from '../../sources/http/connection';
import type { LaunchUrl } from '../../sources/launch';
import { selectSource, useSelection } from '../shared/source/selection';
import { loadStored, saveStored, type StoredFormat } from '../shared/stored';
import type { SavedServer } from './saved-servers';
import { toConnection } from './server-settings';

export type ServerDialog =
  | { readonly kind: 'new' }
  | { readonly kind: 'edit'; readonly server: SavedServer }
  /** A link names a server that is not saved here. */
  | { readonly kind: 'link'; readonly url: string }
  | { readonly kind: 'scrape' };

interface ServerChoice {
  readonly dialog: ServerDialog | undefined;
  /** The servers that the command forwards to. */
  readonly forwarded: readonly Connection[];
  /** The saved server's id, or the forwarded one's URL, that was chosen last. */
  readonly chosen: string;
  /** The name of the live scrape, if there is one, running or paused. */
  readonly recording: string | undefined;
}

const LAST_SERVER: StoredFormat<string> = {
  key: 'last-server',
  title: 'choice of server',
  version: 1,
  fallback: '',
  read: (data) => (typeof data === 'string' ? data : undefined),
};

/** Two tabs may be on two tenants of one address, and each must reload onto its own. */
const TAB_SERVER = { ...LAST_SERVER, forTabOnly: true };

export const useServerChoice = create<ServerChoice>(() => ({
  dialog: undefined,
  forwarded: [],
  chosen: loadStored(TAB_SERVER) || loadStored(LAST_SERVER),
  recording: undefined,
}));

export function openDialog(dialog: ServerDialog): void {
  useServerChoice.setState({ dialog });
}

export function closeDialog(): void {
  useServerChoice.setState({ dialog: undefined });
}

export function throughCommand({ name, url }: LaunchUrl): Connection {
  return { url: new URL(url, location.href).href, forwardedTo: name };
}

function choose(chosen: string, connection: Connection, label: string): void {
  useServerChoice.setState({ chosen });
  for (const format of [LAST_SERVER, TAB_SERVER]) saveStored(format, chosen);
  selectSource({ spec: { kind: 'server', connection }, label });
}

export function chooseForwarded(connection: Connection): void {
  choose(connection.url, connection, shortAddress(connection.forwardedTo ?? connection.url));
}

/** Selects it, or first asks for the secrets that were not kept. */
export function chooseSaved(server: SavedServer): void {
  if (server.locked) openDialog({ kind: 'edit', server });
  else choose(server.id, toConnection(server), server.name);
}

export function selectRecording(): void {
  const label = useServerChoice.getState().recording;
  if (label) selectSource({ spec: { kind: 'scrape' }, label });
}

/** The id or URL of the server that is the source now. */
export function useSelectedServer(): string | undefined {
  const chosen = useServerChoice((state) => state.chosen);
  return useSelection(({ selection }) => (selection?.spec.kind === 'server' ? chosen : undefined));
}
