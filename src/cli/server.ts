import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CONTENT_SECURITY_POLICY } from '../model/security';
import { errorMessage } from '../model/text/strings';

/** Answers a request and gives `true`, or gives `false` when the request is not its own. */
export type Handler = (request: IncomingMessage, response: ServerResponse, url: URL) => Promise<boolean>;

export function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
}

export function sendJson(response: ServerResponse, status: number, json: string): void {
  response.writeHead(status, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' }).end(json);
}

/** Aborts when the client hangs up before it has its answer. */
export function disconnection(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  response.once('close', () => response.writableFinished || controller.abort());
  return controller.signal;
}

const MAX_BODY_BYTES = 10 * 2 ** 20;

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const buffers: Buffer[] = [];
  let size = 0;
  for await (const buffer of request as AsyncIterable<Buffer>) {
    size += buffer.length;
    if (size > MAX_BODY_BYTES)
      throw new RangeError(`the request is larger than ${MAX_BODY_BYTES / 2 ** 20} MiB`);
    buffers.push(buffer);
  }
  return Buffer.concat(buffers);
}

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
