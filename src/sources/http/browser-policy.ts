import { isSecretParam } from '../../model/security';
import type { SourceFailure } from '../source-error';
import { addressOf, type Connection } from './connection';

/** Which flag of the command would forward to it. */
export type Role = 'prometheus' | 'scrape';

/** What a browser's verdict on a request depends on. */
export interface BrowserContext {
  /** Absent outside a browser. */
  readonly page: URL | undefined;
  /** The state of Chrome's permission to reach the address's network, where the browser has one. */
  readonly permission: PermissionState | undefined;
}

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;
const PRIVATE = /^((10\.\d+|192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))(\.\d+){2}|\[f[cde].*|.+\.local)$/;

export function shellWord(text: string): string {
  return /^[\w:/.@%+=,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** With the connection's parameters, which may choose the data, but without the secret ones' values. */
export function forwardCommand(role: Role, connection: Connection): string {
  const params = (connection.params ?? []).map(
    ([name, value]) => `${encodeURIComponent(name)}=${isSecretParam(name) ? '…' : encodeURIComponent(value)}`,
  );
  const query = params.length > 0 ? `?${params.join('&')}` : '';
  return `promscope --${role} ${shellWord(addressOf(connection) + query)}`;
}

async function permissionFor({ hostname }: URL): Promise<PermissionState | undefined> {
  // Chrome began with one permission, then split it in two.
  for (const name of [
    LOOPBACK.test(hostname) ? 'loopback-network' : 'local-network',
    'local-network-access',
  ]) {
    try {
      return (await navigator.permissions.query({ name: name as PermissionName })).state;
    } catch {
      // This browser has no permission of that name.
    }
  }
  return undefined;
}

export async function browserContext(url: string): Promise<BrowserContext> {
  if (typeof location === 'undefined') return { page: undefined, permission: undefined };
  return { page: new URL(location.origin), permission: await permissionFor(new URL(url)) };
}

/** Why not even a request whose answer the page may not read got through. */
export function explainUnreachable(
  connection: Connection,
  role: Role,
  { page, permission }: BrowserContext,
): SourceFailure {
  const { protocol, hostname, host } = new URL(connection.url);
  const loopback = LOOPBACK.test(hostname);
  const local = loopback || PRIVATE.test(hostname);
  const run = `run: ${forwardCommand(role, connection)}`;
  // Such a page needs no permission, though a browser that denies it to all sites says "denied" there too.
  const onLoopback = LOOPBACK.test(page?.hostname ?? '');
  const allow =
    page?.protocol === 'https:' || onLoopback
      ? `Allow local network access in this site’s settings (the icon left of the address bar), or ${run}`
      : `Only a page served over HTTPS can be allowed to. Serve Promscope so, or ${run}`;
  const withheld = permission === 'denied' || (permission === 'prompt' && !onLoopback);
  if (local && permission === 'denied' && !onLoopback) {
    return {
      kind: 'unreachable',
      message: `The browser does not let this site reach ${loopback ? 'your computer' : 'your local network'}, where ${host} is.`,
      remedy: allow,
    };
  }
  // With that permission, Chrome lets a secure page reach a private address over plain HTTP.
  if (page?.protocol === 'https:' && protocol === 'http:' && !loopback && !(local && permission)) {
    return {
      kind: 'unreachable',
      message: `This page came over HTTPS, so the browser blocks its requests to ${host} over plain HTTP (mixed content).`,
      remedy: `Use an https:// address, or ${run}`,
    };
  }
  const remedies = [
    `Check that it is running, and that the host and port are right${loopback ? '' : ' and can be reached from here (VPN, DNS)'}.`,
    protocol === 'https:' && 'Open the address in a tab to see whether the browser trusts its certificate.',
    withheld && `If it is on your own network, the browser may be withholding its permission. ${allow}`,
  ];
  return {
    kind: 'unreachable',
    message: `Nothing answers at ${host}.`,
    remedy: remedies.filter(Boolean).join(' '),
  };
}
