import type { Address } from '../../sources/http/address';
import { headerError, type Pair } from '../../sources/http/connection';
import { toConnection, type ServerSettings } from './server-settings';

export type ParseAddress = (text: string) => Address | undefined;

/** Browsers drop these from a request without a word. */
const FORBIDDEN_HEADER =
  /^(cookie|host|origin|referer|connection|content-length|accept-encoding|(proxy|sec)-.*)$/i;

/** Moves the credentials and parameters of a pasted URL into their own fields, where they are kept out of links. */
export function withAddress(
  settings: ServerSettings,
  { url, params, username, password }: Address,
): ServerSettings {
  const kept = settings.params.filter(([name]) => !params.some(([added]) => added === name));
  const credentials = username || password ? ({ auth: 'basic', username, secret: password } as const) : {};
  return { ...settings, ...credentials, url, params: [...kept, ...params] };
}

function filledIn(pairs: readonly Pair[]): Pair[] {
  return pairs
    .map(([name, value]): Pair => [name.trim(), value.trim()])
    .filter((pair) => pair.join('') !== '');
}

/** Drops blank rows, and whatever the chosen kind of authentication does not use. */
export function tidied(settings: ServerSettings): ServerSettings {
  const { auth, username, secret } = settings;
  return {
    ...settings,
    name: settings.name.trim(),
    username: auth === 'basic' ? username : '',
    secret: auth === 'none' ? '' : auth === 'bearer' ? secret.trim().replace(/^Bearer +/i, '') : secret,
    headers: filledIn(settings.headers),
    params: filledIn(settings.params),
  };
}

export function settingsError(settings: ServerSettings): string | undefined {
  const { headers = [] } = toConnection(settings);
  const forbidden = headers.find(([name]) => FORBIDDEN_HEADER.test(name));
  const empty = headers.find(([, value]) => value === '');
  if (forbidden)
    return `A browser does not let a page send ${forbidden[0]}. The promscope command can, with its --header flag.`;
  if (settings.auth === 'bearer' && settings.secret === '') return 'Enter the token.';
  if (settings.username.includes(':')) return 'A user name cannot hold a colon.';
  if (headers.filter(([name]) => /^authorization$/i.test(name)).length > 1)
    return 'Give either an Authorization header or a kind of authentication, not both.';
  if (settings.params.some(([name]) => name === '')) return 'Give each parameter a name.';
  return headers.map(headerError).find(Boolean) ?? (empty && `Enter the value of ${empty[0]}.`);
}
