import { request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { errorMessage } from '../model/text/strings';
import { FORWARDING_ERROR } from '../sources/http/connection';
import type { Upstream } from './forward-upstreams';
import { disconnection, readBody, sendJson } from './server';

/** Anything shorter would be found in ordinary words and numbers. */
const MIN_SECRET_LENGTH = 3;

/** Hides secrets in a server's error, which may repeat the request. */
function hideSecrets(text: string, secrets: readonly string[]): string {
  return secrets
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)])
    .sort((a, b) => b.length - a.length)
    .reduce((hidden, secret) => hidden.replaceAll(secret, '[hidden]'), text);
}

function sendFailure(response: ServerResponse, error: string, remedy: string): void {
  sendJson(response, 502, JSON.stringify({ status: 'error', errorType: FORWARDING_ERROR, error, remedy }));
}

function sendRedirectRefusal(
  response: ServerResponse,
  from: URL,
  location: string,
  secrets: readonly string[],
) {
  const to = URL.canParse(location, from) ? new URL(location, from) : undefined;
  const place = to ? `to ${hideSecrets(to.origin + to.pathname, secrets)}` : 'elsewhere';
  sendFailure(
    response,
    `${from.origin}${from.pathname} redirects ${place}, and the command follows no redirect.`,
    'If you trust that address, start the command with it. If it is a sign-in page, give a token in PROMSCOPE_TOKEN.',
  );
}

function remedyFor(code: string): string {
  if (/ENOTFOUND|EAI_AGAIN/.test(code))
    return 'Its name is not known. Check the spelling, and your VPN or DNS.';
  if (/ALTNAME|EXPIRED/.test(code))
    return 'Its certificate has expired, or is for another name. Use that name, or renew it.';
  if (/CERT|SIGNATURE/.test(code))
    return 'Its certificate is not trusted. Start the command with NODE_EXTRA_CA_CERTS naming the file of its issuer.';
  if (/EPROTO|SSL|HPE_|ECONNRESET/.test(code))
    return 'Try again. If it goes on, check whether its address should begin with http:// or https://.';
  return 'Check that it is running, and that the host and port are right.';
}

function sendNetworkFailure(response: ServerResponse, { host }: URL, error: unknown): void {
  const code = (error as NodeJS.ErrnoException).code ?? errorMessage(error);
  const what = /REFUSED|UNREACH|TIMEDOUT/.test(code) ? 'Nothing answers at' : 'The command cannot talk to';
  sendFailure(response, `${what} ${host} (${code}).`, remedyFor(code));
}

const MAX_ERROR_LENGTH = 2 ** 16;

/** Nothing else of the page's request goes on: not its cookies, and not its origin. */
function headersFor(upstream: Upstream, request: IncomingMessage): Record<string, string> {
  const given = new Headers(upstream.headers.map(([name, value]): [string, string] => [name, value]));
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
  for await (const buffer of body as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, buffer]);
    if (bytes.length > MAX_ERROR_LENGTH) break;
  }
  return bytes.toString();
}

/** Only the body and status come back. The type is our own, so that nothing from a server runs as part of the page. */
async function passOn(answer: IncomingMessage, response: ServerResponse, url: URL, upstream: Upstream) {
  const { statusCode: status = 502, headers } = answer;
  response.setHeader('Cache-Control', 'no-store');
  if (status >= 300 && status < 400) {
    answer.destroy();
    sendRedirectRefusal(response, url, headers.location ?? '', upstream.secrets);
  } else if (
    status >= 400 ||
    (upstream.role === 'prometheus' && /html/.test(headers['content-type'] ?? ''))
  ) {
    // The page shows these as they are, and they may repeat the request.
    const text = hideSecrets(await readError(answer), upstream.secrets);
    if (/^\d+$/.test(headers['retry-after'] ?? ''))
      response.setHeader('Retry-After', String(headers['retry-after']));
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
  } else {
    if (headers['content-encoding'] === 'gzip') response.setHeader('Content-Encoding', 'gzip');
    const type = upstream.role === 'prometheus' ? 'application/json' : 'application/octet-stream';
    await pipeline(answer, response.writeHead(status, { 'Content-Type': type }));
  }
}

/** Sends the page's request on to `url` with the target's credentials, and the answer back. */
export async function relay(
  upstream: Upstream,
  url: URL,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const signal = disconnection(response);
  const body = request.method === 'POST' ? await readBody(request) : undefined;
  const options = { method: request.method, headers: headersFor(upstream, request), signal };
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
    await passOn(await send(), response, url, upstream);
  } catch (error) {
    if (response.headersSent || signal.aborted) response.destroy();
    else sendNetworkFailure(response, url, error);
  }
}
