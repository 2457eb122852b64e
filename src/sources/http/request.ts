import { formatQuantity } from '../../model/text/units';
import { formatDuration } from '../../model/time/duration';
import { SourceError } from '../source-error';
import { addressOf, type Connection, type Pair } from './connection';
import { MAX_REPLY_BYTES } from './limits';

export interface HttpRequest {
  /** Follows the connection's URL. */
  readonly path?: string;
  readonly params?: readonly Pair[];
  /** Sends the parameters as a form. */
  readonly post?: boolean;
  readonly accept?: string;
  readonly timeout: number;
  readonly maxBytes?: number;
}

export interface HttpResponse {
  /** 0 for a redirect in a browser, which hides where it leads. */
  readonly status: number;
  readonly headers: Headers;
  readonly body: Blob;
}

function encode(pairs: readonly Pair[]): URLSearchParams {
  return new URLSearchParams(pairs.map((pair) => [...pair]));
}

async function readBody(response: Response, maxBytes: number): Promise<Blob> {
  const buffers: Uint8Array<ArrayBuffer>[] = [];
  const reader = response.body?.getReader();
  let size = 0;
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    size += next.value.length;
    if (size > maxBytes) {
      await reader?.cancel();
      throw new SourceError({
        kind: 'limit',
        message: `The reply is larger than ${formatQuantity(maxBytes, 'bytes')}.`,
        remedy: 'Ask for fewer series, or for a shorter range.',
      });
    }
    buffers.push(next.value);
  }
  return new Blob(buffers);
}

/** One HTTP request. Gives `undefined` when it fails on the network: a browser does not tell a page why. */
export async function sendRequest(
  connection: Connection,
  {
    path = '',
    params = [],
    post = false,
    accept = 'application/json',
    timeout,
    maxBytes = MAX_REPLY_BYTES,
  }: HttpRequest,
  signal?: AbortSignal,
): Promise<HttpResponse | undefined> {
  const query = encode([...(connection.params ?? []), ...(post ? [] : params)]).toString();
  const headers = new Headers(connection.headers?.map(([name, value]): [string, string] => [name, value]));
  if (!headers.has('Accept')) headers.set('Accept', accept);
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), timeout);
  try {
    const response = await fetch(connection.url + path + (query && `?${query}`), {
      method: post ? 'POST' : 'GET',
      body: post ? encode(params) : undefined,
      headers,
      // Following one would take the headers to another server.
      redirect: 'manual',
      referrerPolicy: 'same-origin',
      signal: AbortSignal.any(signal ? [signal, deadline.signal] : [deadline.signal]),
    });
    return { status: response.status, headers: response.headers, body: await readBody(response, maxBytes) };
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof SourceError) throw error;
    if (!deadline.signal.aborted) return undefined;
    throw new SourceError({
      kind: 'unreachable',
      message: `${addressOf(connection)} did not answer within ${formatDuration(timeout)}.`,
      remedy:
        'It may be overloaded, or behind a firewall or VPN. If it answers other requests, ask for fewer series or a shorter range.',
    });
  } finally {
    clearTimeout(timer);
  }
}
