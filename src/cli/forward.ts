import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isSecretParam } from '../model/security';
import type { Launch, LaunchUrl } from '../sources/launch';
import { relay } from './forward-relay';
import { readUpstreams, type ForwardOptions, type Upstream } from './forward-upstreams';
import { sendText, type Handler } from './server';

const FORM_ENDPOINTS = /^\/api\/v1\/(query|query_range|query_exemplars|series|labels)$/;
const GET_ENDPOINTS = /^\/api\/v1\/(label\/[\w:]+\/values|metadata|targets|status\/(tsdb|config|flags))$/;

function isRead({ role }: Upstream, { method }: IncomingMessage, path: string): boolean {
  if (role === 'scrape') return method === 'GET' && path === '';
  if (FORM_ENDPOINTS.test(path)) return method === 'GET' || method === 'POST';
  return method === 'GET' && GET_ENDPOINTS.test(path);
}

/** From the address, so that a tab left open cannot show the next command's server under the last one's name. */
function idOf({ url, params }: Upstream, index: number): string {
  const shown = params.filter(([name]) => !isSecretParam(name));
  return createHash('sha256')
    .update(JSON.stringify([index, url, shown]))
    .digest('hex')
    .slice(0, 12);
}

function upstreamUrl(upstream: Upstream, path: string, fromPage: URLSearchParams): URL {
  const url = new URL(upstream.url + path);
  const own = new URLSearchParams(upstream.params.map((pair) => [...pair]));
  // A target's parameters can name what it probes, so the page adds none there.
  const added = upstream.role === 'scrape' ? [] : [...fromPage].filter(([name]) => !own.has(name));
  url.search = new URLSearchParams([...own, ...added]).toString();
  return url;
}

/** Forwards the page's read requests to the URLs on the command line. Throws a `UsageError` for a bad URL or header. */
export function createForwarder(
  options: ForwardOptions,
  env = process.env,
): Pick<Launch, 'servers' | 'scrapes'> & { handler: Handler } {
  const upstreams = new Map(readUpstreams(options, env).map((upstream, i) => [idOf(upstream, i), upstream]));
  const launched = (role: Upstream['role']): LaunchUrl[] =>
    [...upstreams]
      .filter(([, upstream]) => upstream.role === role)
      .map(([id, { url }]) => ({ name: url, url: `forward/${id}` }));

  const handler: Handler = async (request, response, { pathname, searchParams }) => {
    const [, id, path] = /^\/forward\/([^/]*)(.*)$/.exec(pathname) ?? [];
    if (id === undefined) return false;
    const upstream = upstreams.get(id);
    if (!upstream) {
      sendText(response, 410, 'The promscope command no longer forwards there. Reload the page.');
    } else if (/-site$/.test(String(request.headers['sec-fetch-site']))) {
      // Even a followed link would make the server run a stranger's query with the user's credentials.
      sendText(response, 403, 'Promscope does not forward for other web pages.');
    } else if (!isRead(upstream, request, path)) {
      sendText(response, 403, 'Promscope forwards only requests that read.');
    } else {
      await relay(upstream, upstreamUrl(upstream, path, searchParams), request, response);
    }
    return true;
  };
  return { servers: launched('prometheus'), scrapes: launched('scrape'), handler };
}
