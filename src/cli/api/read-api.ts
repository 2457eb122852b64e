import type { IncomingMessage } from 'node:http';
import type { Source } from '../../sources/source';
import { SourceError } from '../../sources/source-error';
import { writePieces } from '../output';
import { disconnection, readBody, sendJson, type Handler } from '../server';
import { findEndpoint } from './endpoints';
import { encodeFailure, invalidParameter } from './failure';
import { readDuration } from './parameters';

const PREFIX = '/api/v1/';
const DEFAULT_TIMEOUT = 120_000;

/** A form in the body comes before the link's own parameters, as in Prometheus. */
async function readParams(request: IncomingMessage, url: URL): Promise<URLSearchParams> {
  const body = request.method === 'POST' ? (await readBody(request)).toString() : '';
  return new URLSearchParams([...new URLSearchParams(body), ...url.searchParams]);
}

async function answer(source: Source, path: string, params: URLSearchParams, hungUp: AbortSignal) {
  const endpoint = findEndpoint(path);
  if (!endpoint) throw new SourceError({ kind: 'unsupported', message: `files have no ${PREFIX}${path}` });
  // Ignoring it would give other numbers than were asked for.
  if (params.get('lookback_delta')) throw invalidParameter('lookback_delta', 'it is fixed at 5m');
  const timeout = params.get('timeout') ? readDuration(params, 'timeout') : DEFAULT_TIMEOUT;
  const controller = new AbortController();
  const stop = () => controller.abort(new SourceError({ kind: 'unreachable', message: 'query timed out' }));
  const timer = setTimeout(stop, Math.min(timeout, DEFAULT_TIMEOUT));
  hungUp.addEventListener('abort', stop);
  try {
    return await endpoint({ source, params, signal: controller.signal });
  } finally {
    clearTimeout(timer);
  }
}

/** Answers Prometheus's read API from a source. */
export function readApi(source: Source): Handler {
  return async (request, response, url) => {
    if (!url.pathname.startsWith(PREFIX) || !['GET', 'POST'].includes(request.method ?? '')) return false;
    const params = await readParams(request, url);
    let pieces: Iterable<string>;
    try {
      pieces = await answer(source, url.pathname.slice(PREFIX.length), params, disconnection(response));
    } catch (error) {
      const { status, json } = encodeFailure(error, params.get('query') ?? undefined);
      sendJson(response, status, json);
      return true;
    }
    response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' });
    await writePieces(response, pieces);
    response.end();
    return true;
  };
}
