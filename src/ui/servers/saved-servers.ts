import { create } from 'zustand';
import { isRecord } from '../../model/collections';
import type { Pair } from '../../sources/http/connection';
import { loadStored, saveStored, type StoredFormat } from '../shared/stored';
import { AUTH_KINDS, hasSecrets, withoutSecrets, type ServerSettings } from './server-settings';

export interface SavedServer extends ServerSettings {
  readonly id: string;
  /** Its secrets went with another tab, and must be entered again. */
  readonly locked: boolean;
}

function isPairs(data: unknown): data is Pair[] {
  const isPair = (pair: unknown) =>
    Array.isArray(pair) && pair.length === 2 && pair.every((text) => typeof text === 'string');
  return Array.isArray(data) && data.every(isPair);
}

function isSavedServer(data: unknown): data is SavedServer {
  return (
    isRecord(data) &&
    [data.id, data.name, data.url, data.username, data.secret].every((text) => typeof text === 'string') &&
    /^https?:\/\//.test(String(data.url)) &&
    URL.canParse(String(data.url)) &&
    AUTH_KINDS.some((kind) => kind === data.auth) &&
    [data.remember, data.locked].every((flag) => typeof flag === 'boolean') &&
    [data.headers, data.params].every(isPairs)
  );
}

const SERVERS: StoredFormat<readonly SavedServer[]> = {
  key: 'servers',
  title: 'servers',
  version: 1,
  fallback: [],
  read: (data) => (Array.isArray(data) && data.every(isSavedServer) ? data : undefined),
};

/** The servers whose secrets last only as long as the tab, in full. */
const TAB_SERVERS = { ...SERVERS, key: 'server-secrets', title: 'credentials', forTabOnly: true };

function lasting(server: SavedServer): SavedServer {
  return server.remember || !hasSecrets(server) ? server : { ...withoutSecrets(server), locked: true };
}

function load(): readonly SavedServer[] {
  const inTab = loadStored(TAB_SERVERS);
  // Secrets fit only the very settings that they were entered for: another tab may have changed the address.
  const unlock = (saved: SavedServer) =>
    inTab.find((server) => JSON.stringify(lasting(server)) === JSON.stringify(saved)) ?? saved;
  return loadStored(SERVERS).map(unlock);
}

export const useSavedServers = create<{ servers: readonly SavedServer[] }>(() => ({ servers: load() }));

// Keeps one tab from overwriting what another has saved.
addEventListener('storage', ({ key }) => {
  if (key === `promscope.${SERVERS.key}`) useSavedServers.setState({ servers: load() });
});

function store(servers: readonly SavedServer[]): void {
  useSavedServers.setState({ servers });
  saveStored(SERVERS, servers.map(lasting));
  saveStored(
    TAB_SERVERS,
    servers.filter((server) => lasting(server) !== server),
  );
}

/** Replaces the server with this id, or adds a new one. */
export function saveServer(settings: ServerSettings, id = Math.random().toString(36).slice(2)): SavedServer {
  const { servers } = useSavedServers.getState();
  const saved = { ...settings, id, locked: false };
  const at = servers.findIndex((server) => server.id === id);
  store(at < 0 ? [...servers, saved] : servers.with(at, saved));
  return saved;
}

export function forgetServer(id: string): void {
  store(useSavedServers.getState().servers.filter((server) => server.id !== id));
}
