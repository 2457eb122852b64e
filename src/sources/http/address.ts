import type { Pair } from './connection';

/** A typed or pasted URL, taken apart so that its secrets can be kept out of sight. */
export interface Address {
  readonly url: string;
  readonly params: readonly Pair[];
  readonly username: string;
  readonly password: string;
}

/** What a pasted link to a query or to Prometheus's UI holds that is about the query, not the server. */
const QUERY_PARAM = /^(g\d+\..*|query|time|start|end|step|match\[\])$/;

function withScheme(text: string): string {
  if (/^[a-z][a-z\d+.-]*:\/\//i.test(text)) return text;
  const [host] = text.split(/[/?#]/);
  const looksPublic = /\.[a-z]+$/i.test(host) && !/\.(local|localhost)$/i.test(host);
  return `${looksPublic ? 'https' : 'http'}://${text}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function parse(text: string): URL | undefined {
  const complete = withScheme(text.trim());
  const url = URL.canParse(complete) && !/\s/.test(complete.split('/')[2]) ? new URL(complete) : undefined;
  // An "@" past the host means that a password with "/", "?" or "#" in it was read as host and path.
  const misread = url && url.username === '' && /^[^/]*\/\/[^/?#]*:\d*[/?#][^=]*@/.test(complete);
  return url && /^https?:$/.test(url.protocol) && !misread ? url : undefined;
}

function toAddress(url: URL, path: string, params: readonly Pair[]): Address {
  return { url: url.origin + path, params, username: decoded(url.username), password: decoded(url.password) };
}

/**
 * A server's address, also from a link to its UI or its API. `undefined` unless it is an HTTP or HTTPS URL.
 * A base path that really ends in `/query` or `/graph` is written with `/api/v1` after it.
 */
export function parseServerAddress(text: string): Address | undefined {
  const url = parse(text);
  if (!url) return undefined;
  const api = /^(.*)\/api\/v1(\/(query|query_range|series|labels|metadata)?)?$/.exec(url.pathname);
  const path = api ? api[1] : url.pathname.replace(/\/(graph|query|vmui)\/?$/, '');
  const params = [...url.searchParams].filter(([name]) => !QUERY_PARAM.test(name));
  return toAddress(url, path.replace(/\/+$/, ''), params);
}

/** The text that `parseServerAddress` reads back as this URL. */
export function formatServerAddress(url: string): string {
  return parseServerAddress(url)?.url === url ? url : `${url}/api/v1`;
}

/** A scrape target's address; with no path, `/metrics`. */
export function parseTargetAddress(text: string): Address | undefined {
  const url = parse(text);
  if (!url) return undefined;
  const bare = url.pathname === '/' && !/^[^?#]*\/([?#]|$)/.test(text.trim());
  return toAddress(url, bare ? '/metrics' : url.pathname, [...url.searchParams]);
}

/** `prometheus.example:9090/prefix` */
export function shortAddress(url: string): string {
  return url.replace(/^https?:\/\//, '');
}
