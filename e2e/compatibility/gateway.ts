import { startStandIn } from '../support/stand-in';

/** Stands in front of a read API, under any path prefix and with CORS, and keeps the requests that it passed on. */
export function startGateway(api: string) {
  return startStandIn(async ({ method, path, params, headers: sent }) => {
    const headers = {
      'access-control-allow-origin': '*',
      'access-control-allow-headers': sent['access-control-request-headers'] ?? '',
      'content-type': 'application/json',
    };
    if (method === 'OPTIONS') return { status: 204, headers };
    const reply = await fetch(`${api}${path.replace(/^.*(?=\/api\/v1)/, '')}?${params}`);
    return { status: reply.status, headers, body: await reply.text() };
  });
}
