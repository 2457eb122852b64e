import { request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { sendNetworkFailure, sendRedirectRefusal, hideSecrets } from './forward-errors';
import type { ForwardTarget } from './forward-targets';
import { disconnection, readBody } from './respond';

const MAX_ERROR_LENGTH = 2 ** 16;

/** Nothing else of the page's request goes on: not its cookies, and not its origin. */
function headersFor(target: ForwardTarget, request: IncomingMessage): Record<string, string> {
  const given = new Headers(target.headers.map(([name, value]): [string, string] => [name, value]));
  return {
    accept: request.headers.accept ?? '*/*',
    'user-agent': 'promscope',
    ...(request.method === 'POST' && { 'content-type': 'application/x-www-form-urlencoded' }),
    ...Object.fromEntries(given),
    'accept-encoding': /\bgzip\b/.test(String(request.headers['accept-encoding'])) ? 'gzip' : 'identity',
  };
}

async function readError(answer: IncomingMessage): Promise<string> {
  const gunzip = answer.headers['content-encoding'] === 'gzip' ? createGunzip() : undefined;
  const body: Readable = gunzip ?? answer;
  // A failure here also ends the loop below.
  if (gunzip) pipeline(answer, gunzip).catch(() => undefined);
  let bytes = Buffer.alloc(0);
  for await (const chunk of body as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_ERROR_LENGTH) break;
  }
  return bytes.toString();
}

/** Only the body and status come back. The type is our own, so that nothing from a server runs as part of the page. */
async function passOn(answer: IncomingMessage, response: ServerResponse, url: URL, target: ForwardTarget) {
  const { statusCode: status = 502, headers } = answer;
  response.setHeader('Cache-Control', 'no-store');
  if (status >= 300 && status < 400) {
    answer.destroy();
    sendRedirectRefusal(response, url, headers.location ?? '', target.secrets);
  } else if (status >= 400 || (target.role === 'prometheus' && /html/.test(headers['content-type'] ?? ''))) {
    // The page shows these as they are, and they may repeat the request.
    const text = hideSecrets(await readError(answer), target.secrets);
    if (/^\d+$/.test(headers['retry-after'] ?? ''))
      response.setHeader('Retry-After', String(headers['retry-after']));
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
  } else {
    if (headers['content-encoding'] === 'gzip') response.setHeader('Content-Encoding', 'gzip');
    const type = target.role === 'prometheus' ? 'application/json' : 'application/octet-stream';
    await pipeline(answer, response.writeHead(status, { 'Content-Type': type }));
  }
}

/** Sends the page's request on to `url` with the target's credentials, and the answer back. */
export async function relay(
  target: ForwardTarget,
  url: URL,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const signal = disconnection(response);
  const body = request.method === 'POST' ? await readBody(request) : undefined;
  const options = { method: request.method, headers: headersFor(target, request), signal };
  const send = () =>
    new Promise<IncomingMessage>((resolve, reject) => {
      const outgoing = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, resolve);
      // A server may close an idle connection just as it is used again.
      const stale = (error: NodeJS.ErrnoException) => outgoing.reusedSocket && error.code === 'ECONNRESET';
      outgoing.on('error', (error) =>
        stale(error) && !response.headersSent ? resolve(send()) : reject(error),
      );
      outgoing.end(body);
    });
  try {
    await passOn(await send(), response, url, target);
  } catch (error) {
    if (response.headersSent || signal.aborted) response.destroy();
    else sendNetworkFailure(response, url, error);
  }
}
