import { isSecretParam } from '../model/security';
import { parseServerAddress, parseTargetAddress, type Address } from '../sources/http/address';
import { basicAuthorization, headerError, type Pair } from '../sources/http/connection';
import { UsageError } from './arguments';

/** The values of `--prometheus`, `--scrape` and `--header`. */
export interface ForwardOptions {
  readonly servers: readonly string[];
  readonly scrapes: readonly string[];
  readonly headers: readonly string[];
}

/** A URL from the command line, with what is sent to it alone. */
export interface Upstream {
  readonly role: 'prometheus' | 'scrape';
  /** Safe to show: it has no credentials and no query. */
  readonly url: string;
  readonly params: readonly Pair[];
  readonly headers: readonly Pair[];
  /** Texts that neither the page nor the log may see. */
  readonly secrets: readonly string[];
}

// No message here repeats what it was given: a mistyped URL or header may hold a password.

function parseHeader(text: string): Pair {
  const colon = text.indexOf(':');
  if (colon < 0) throw new UsageError("a header is written 'Name: value'");
  const header: Pair = [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
  const error = headerError(header);
  if (error) throw new UsageError(error);
  return header;
}

function environmentHeaders(env: NodeJS.ProcessEnv): Pair[] {
  const { PROMSCOPE_USERNAME: username = '', PROMSCOPE_PASSWORD: password = '' } = env;
  const lines = (env.PROMSCOPE_HEADERS ?? '').split('\n').filter((line) => line.trim() !== '');
  if (username || password) lines.push(`Authorization: ${basicAuthorization(username, password)}`);
  if (env.PROMSCOPE_TOKEN) lines.push(`Authorization: Bearer ${env.PROMSCOPE_TOKEN}`);
  return lines.map(parseHeader);
}

function secretsIn([name, value]: Pair): string[] {
  const [, scheme, credentials] = /^(\w+) +(.+)$/.exec(/authorization$/i.test(name) ? value : '') ?? [];
  if (!credentials) return [value];
  if (!/^basic$/i.test(scheme)) return [credentials];
  const [username, ...password] = Buffer.from(credentials, 'base64').toString().split(':');
  return [credentials, password.join(':') || username];
}

function toUpstream(role: Upstream['role'], address: Address | undefined, shared: readonly Pair[]): Upstream {
  if (!address) {
    const example = role === 'scrape' ? 'http://localhost:8080/metrics' : 'http://localhost:9090';
    throw new UsageError(
      `--${role} takes an HTTP or HTTPS URL such as ${example}; percent-encode any / ? # in a password`,
    );
  }
  const { url, params, username, password } = address;
  const headers = [...shared];
  if (username || password) headers.push(['Authorization', basicAuthorization(username, password)]);
  if (headers.filter(([name]) => /^authorization$/i.test(name)).length > 1)
    throw new UsageError(
      `credentials for ${url} are given twice; use one of the URL, --header and the environment`,
    );
  const inParams = params.filter(([name]) => isSecretParam(name)).map(([, value]) => value);
  return { role, url, params, headers, secrets: [...headers.flatMap(secretsIn), ...inParams] };
}

/** Throws a `UsageError` for a bad URL or header. */
export function readUpstreams(options: ForwardOptions, env: NodeJS.ProcessEnv): Upstream[] {
  if (options.servers.length + options.scrapes.length === 0) {
    if (options.headers.length > 0) throw new UsageError('--header needs --prometheus or --scrape');
    return [];
  }
  const shared = [...environmentHeaders(env), ...options.headers.map(parseHeader)];
  const upstreams = [
    ...options.servers.map((text) => toUpstream('prometheus', parseServerAddress(text), shared)),
    ...options.scrapes.map((text) => toUpstream('scrape', parseTargetAddress(text), shared)),
  ];
  const origins = new Set(upstreams.map(({ url }) => new URL(url).origin));
  if (shared.length > 0 && origins.size > 1) {
    throw new UsageError(
      `--header and the PROMSCOPE_ credentials would go to each of ${[...origins].join(' and ')}; ` +
        'run one command for each, or put credentials in the URL that they belong to',
    );
  }
  return upstreams;
}
