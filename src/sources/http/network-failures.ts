import { readEnvelope } from '../../model/api/envelope';
import { SourceError, type SourceFailure } from '../source-error';
import { explainUnreachable, forwardCommand, shellWord, browserContext, type Role } from './browser-policy';
import type { Connection } from './connection';
import { CHECK_TIMEOUT } from './limits';
import { sendRequest } from './request';
import { httpFailure, readResponse } from './response-failures';

// A browser reports every network failure alike, so the cause is found by trying simpler requests. None carries
// credentials: another path may be another server.

const TRIVIAL_QUERY = { path: '/api/v1/query', params: [['query', '1']], timeout: CHECK_TIMEOUT } as const;

/** Where Mimir, a VictoriaMetrics cluster, and Prometheus behind a proxy usually have the API. */
const USUAL_PREFIXES = ['', '/prometheus', '/select/0/prometheus', '/api/prom'];

/** Whether anything at all answers, readable or not. */
async function isReachable(url: string, signal: AbortSignal | undefined): Promise<boolean> {
  const deadline = AbortSignal.timeout(CHECK_TIMEOUT);
  try {
    const stop = AbortSignal.any(signal ? [signal, deadline] : [deadline]);
    const init = {
      mode: 'no-cors',
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
      signal: stop,
    } as const;
    await (await fetch(url, init)).body?.cancel();
    return true;
  } catch {
    signal?.throwIfAborted();
    return false;
  }
}

/** Another path on the same host that has the API. */
export async function findApi({ url }: Connection, signal?: AbortSignal): Promise<string | undefined> {
  const { origin, pathname } = new URL(url);
  const parent = origin + pathname.slice(0, pathname.lastIndexOf('/'));
  const candidates = new Set([
    `${url}/prometheus`,
    parent,
    ...USUAL_PREFIXES.map((prefix) => origin + prefix),
  ]);
  candidates.delete(url);
  // One at a time, since the client counts all of this as one request.
  for (const candidate of candidates) {
    const response = await sendRequest({ url: candidate }, TRIVIAL_QUERY, signal).catch(() =>
      signal?.throwIfAborted(),
    );
    if (response && readEnvelope((await readResponse(response)).json)?.ok) return candidate;
  }
  return undefined;
}

export class WrongPath extends SourceError {
  readonly foundAt: string;

  constructor({ url }: Connection, foundAt: string) {
    const message = `The path is wrong: ${url} has no Prometheus API, but ${foundAt} has.`;
    super({ kind: 'unreachable', message, remedy: `Use ${foundAt} as the address.` });
    this.foundAt = foundAt;
  }
}

/** `readable`: whether the page can read what it answers to a request without the headers. */
function headersRefused(connection: Connection, role: Role, readable: boolean): SourceFailure {
  const { url, headers = [] } = connection;
  const names = headers.map(([name]) => name).join(' and ');
  const authorization = headers.find(([name]) => /^authorization$/i.test(name));
  const variables = !authorization
    ? ''
    : authorization[1].startsWith('Basic ')
      ? 'PROMSCOPE_USERNAME=… PROMSCOPE_PASSWORD=… '
      : 'PROMSCOPE_TOKEN=… ';
  const flags = headers
    .filter((header) => header !== authorization)
    .map(([name]) => ` --header ${shellWord(`${name}: …`)}`);
  const refusal = `does not let a browser send ${names} (it fails the CORS preflight)`;
  const remedy =
    'Prometheus never lets a browser send basic authentication or a tenant header, but the command can. ' +
    `Run: ${variables}${forwardCommand(role, connection)}${flags.join('')}`;
  return readable
    ? { kind: 'refused', message: `${url} is up, but ${refusal}.`, remedy: remedy }
    : {
        kind: 'refused',
        message: `${url} is up, but either it turns the credentials down, or it ${refusal}.`,
        remedy: `The browser hides which, so check the credentials first. ${remedy}`,
      };
}

function unreadable(connection: Connection, role: Role, origin: string): SourceFailure {
  const { url } = connection;
  const run = forwardCommand(role, connection);
  return role === 'scrape'
    ? {
        kind: 'refused',
        message: `${url} is up, but sends no CORS headers, so the browser does not let this page read it.`,
        remedy: `Have it send “Access-Control-Allow-Origin: ${origin}”, or run: ${run}`,
      }
    : {
        kind: 'refused',
        message: `${url} is up, but the browser hides its answer, which has no CORS headers.`,
        remedy:
          'It may want credentials, the path may be wrong, or it may not allow this site ' +
          `(Prometheus does with --web.cors.origin=${shellWord(origin)}). To see its real answer, run: ${run}`,
      };
}

/** Why a request failed on the network, and what to do about it. */
export async function explainNetworkFailure(
  connection: Connection,
  role: Role,
  signal?: AbortSignal,
): Promise<SourceFailure> {
  const { url, forwardedTo, headers = [] } = connection;
  if (forwardedTo) {
    return {
      kind: 'unreachable',
      message: `The promscope command that forwards to ${forwardedTo} does not answer, or its connection broke.`,
      remedy: 'If it has stopped, start it again as before.',
    };
  }
  const testUrl = role === 'prometheus' ? `${url}/api/v1/query?query=1` : url;
  const browser = await browserContext(url);
  if (!(await isReachable(testUrl, signal))) return explainUnreachable(connection, role, browser);
  const plain = await sendRequest(
    { url },
    role === 'prometheus' ? TRIVIAL_QUERY : { timeout: CHECK_TIMEOUT },
    signal,
  );
  const found = role === 'prometheus' && !plain && (await findApi(connection, signal));
  if (found) return new WrongPath(connection, found);
  if (plain?.status === 0) return httpFailure(connection, await readResponse(plain));
  if (headers.length > 0 && browser.page) return headersRefused(connection, role, plain !== undefined);
  if (!plain && browser.page) return unreadable(connection, role, browser.page.origin);
  return { kind: 'unreachable', message: `The connection to ${url} broke.`, remedy: 'Try again.' };
}
