import { isSecretParam } from '../../model/security';
import { basicAuthorization, type Connection, type Pair } from '../../sources/http/connection';

export const AUTH_KINDS = ['none', 'basic', 'bearer'] as const;

/** What the user says about a server or a scrape target. */
export interface ServerSettings {
  readonly name: string;
  readonly url: string;
  readonly auth: (typeof AUTH_KINDS)[number];
  readonly username: string;
  /** The password or the token. */
  readonly secret: string;
  readonly headers: readonly Pair[];
  readonly params: readonly Pair[];
  /** Whether its secrets are kept after the tab closes. */
  readonly remember: boolean;
}

export const BLANK_SETTINGS: ServerSettings = {
  name: '',
  url: '',
  auth: 'none',
  username: '',
  secret: '',
  headers: [],
  params: [],
  remember: false,
};

/** Any header's value may be a key, and some services take a token as the user name. */
export function withoutSecrets<Settings extends ServerSettings>(settings: Settings): Settings {
  return {
    ...settings,
    username: '',
    secret: '',
    headers: settings.headers.map(([name]) => [name, '']),
    params: settings.params.map(([name, value]) => [name, isSecretParam(name) ? '' : value]),
  };
}

export function hasSecrets(settings: ServerSettings): boolean {
  return JSON.stringify(settings) !== JSON.stringify(withoutSecrets(settings));
}

export function toConnection({ url, auth, username, secret, headers, params }: ServerSettings): Connection {
  const authorization = auth === 'basic' ? basicAuthorization(username, secret) : `Bearer ${secret}`;
  return { url, params, headers: auth === 'none' ? headers : [['Authorization', authorization], ...headers] };
}
