import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CONTENT_SECURITY_POLICY } from '../model/security';
import { errorMessage } from '../model/text/strings';
import { sendText, type Handler } from './respond';

const LOOPBACK = '127.0.0.1';

/** Not tied to our port, so that an SSH tunnel to another port works. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/** Keeps other web sites from the user's files and credentials, also through DNS rebinding. */
function refusal({ headers }: IncomingMessage): string | undefined {
  if (!LOOPBACK_HOST.test(headers.host ?? '')) return 'Promscope answers only at 127.0.0.1 and localhost.';
  const foreignOrigin = headers.origin !== undefined && headers.origin !== `http://${headers.host}`;
  // An image or script on another site sends no Origin. A link that someone follows is welcome.
  const embedded =
    /-site$/.test(String(headers['sec-fetch-site'])) && headers['sec-fetch-dest'] !== 'document';
  return foreignOrigin || embedded ? 'Promscope does not answer requests from other web pages.' : undefined;
}

async function answer(handlers: readonly Handler[], request: IncomingMessage, response: ServerResponse) {
  response.setHeader('Content-Security-Policy', `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`);
  response.setHeader('X-Content-Type-Options', 'nosniff');
  const refused = refusal(request);
  if (refused) return sendText(response, 403, refused);
  if (!request.url?.startsWith('/')) return sendText(response, 400, 'Promscope is not a proxy.');
  const url = new URL(`http://${LOOPBACK}${request.url}`);
  for (const handler of handlers) if (await handler(request, response, url)) return undefined;
  return sendText(response, 404, 'Not found.');
}

/** Listens on loopback only. Port 0 takes any free one. */
export async function listen(
  port: number,
  handlers: readonly Handler[],
): Promise<{ server: Server; url: string }> {
  // Long queries arrive in GET requests too.
  const server = createServer({ maxHeaderSize: 2 ** 20 }, (request, response) => {
    answer(handlers, request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendText(response, 500, errorMessage(error));
    });
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
