import { readEnvelope } from '../../model/api/envelope';
import { isRecord } from '../../model/collections';
import type { SourceFailure } from '../source-error';
import { addressOf, FORWARDING_ERROR, type Connection } from './connection';
import type { HttpResponse } from './request';

/** A response with its body read. `json` is absent when the body is not JSON. */
export interface TextResponse extends HttpResponse {
  readonly text: string;
  readonly json: unknown;
}

const MAX_EXCERPT_LENGTH = 300;
const ASK_FOR_LESS = 'Select fewer series, shorten the range or lengthen the step.';
const OVER_LIMIT = /too many|exceed(s|ed) |-search\.max|err-mimir-max/i;

export async function readResponse(response: HttpResponse): Promise<TextResponse> {
  const text = await response.body.text();
  try {
    return { ...response, text, json: JSON.parse(text) };
  } catch {
    return { ...response, text, json: undefined };
  }
}

/** What the server had to say, from whichever kind of body it sent. */
function serverMessage({ text, json }: TextResponse): string {
  const field = isRecord(json) ? (json.error ?? json.message) : undefined;
  const start = text.slice(0, 100 * MAX_EXCERPT_LENGTH);
  const title = /^\s*</.test(start) ? (/<title>([^<]*)/i.exec(start)?.[1] ?? '') : undefined;
  const words = (typeof field === 'string' ? field : (title ?? start)).replace(/\s+/g, ' ').trim();
  return words.length > MAX_EXCERPT_LENGTH ? `${words.slice(0, MAX_EXCERPT_LENGTH)}…` : words;
}

function accessRemedy({ forwardedTo, headers = [] }: Connection, response: TextResponse): string {
  if (/org ?id|tenant/i.test(serverMessage(response))) {
    return forwardedTo
      ? "It needs a tenant that you may read. Start the command with --header 'X-Scope-OrgID: TENANT'."
      : 'It needs a tenant that you may read. Give the connection the header X-Scope-OrgID.';
  }
  if (response.status === 403)
    return 'The account may not read this. Use credentials that may, or ask the server’s owner for access.';
  if (forwardedTo)
    return 'Start the command again with the right credentials: PROMSCOPE_USERNAME and PROMSCOPE_PASSWORD, or PROMSCOPE_TOKEN.';
  return headers.length > 0
    ? 'It did not accept the credentials. Check them in the connection’s settings; a token may have expired.'
    : 'It needs credentials. Give the connection a user name and password, or a token.';
}

/** Whether the server says that it has nothing at this path. VictoriaMetrics says so with a 400. */
export function isMissing({ status, text }: TextResponse): boolean {
  return [404, 405, 501].includes(status) || (status === 400 && /^unsupported path/.test(text));
}

function statusRemedy(connection: Connection, response: TextResponse): Omit<SourceFailure, 'message'> {
  const { status, headers } = response;
  if (status === 401 || status === 403)
    return { kind: 'refused', remedy: accessRemedy(connection, response) };
  if (status === 429) {
    const seconds = /^\d+$/.exec(headers.get('Retry-After') ?? '')?.[0];
    const wait = seconds ? `Wait ${seconds} s` : 'Wait a moment';
    return { kind: 'refused', remedy: `It is limiting requests. ${wait}, then try again.` };
  }
  if (status === 413 || status === 414 || status === 431)
    return { kind: 'limit', remedy: 'The request is too long for it. Shorten the query.' };
  if (status === 504 || status === 408)
    return { kind: 'limit', remedy: `A proxy in front of it gave up waiting. ${ASK_FOR_LESS}` };
  if (status === 502 || status === 503)
    return { kind: 'unreachable', remedy: 'It is starting, stopping or overloaded. Try again shortly.' };
  if (isMissing(response)) return { kind: 'unsupported', remedy: 'Check the path in the address.' };
  if (status >= 500) return { kind: 'internal', remedy: 'Try again; if it goes on, see the server’s log.' };
  const settings = connection.forwardedTo ? 'that the command was started with' : 'of the connection';
  return { kind: 'refused', remedy: `Check the address, parameters and headers ${settings}.` };
}

/** Why a response other than a success came, and what to do about it. */
export function httpFailure(connection: Connection, response: TextResponse): SourceFailure {
  const { status, json } = response;
  const address = addressOf(connection);
  if (isRecord(json) && json.errorType === FORWARDING_ERROR)
    return { kind: 'unreachable', message: String(json.error), remedy: String(json.remedy) };
  if (status === 0 || (status >= 300 && status < 400)) {
    return {
      kind: 'refused',
      message: `${address} redirects elsewhere, and Promscope follows no redirect.`,
      remedy:
        'Open the address in a tab and enter the one that it leads to. If that is a sign-in page, use a token instead.',
    };
  }
  const words = serverMessage(response);
  const message = `${address} answered ${status}${words ? `: ${words}` : '.'}`;
  return { message, ...statusRemedy(connection, response) };
}

function notTheApi(connection: Connection, response: TextResponse): SourceFailure {
  const address = addressOf(connection);
  const start = response.text.trimStart();
  if (response.json === undefined && start.startsWith('{"status"')) {
    const remedy = `Try again. If it goes on, a proxy may be limiting its size. ${ASK_FOR_LESS}`;
    return { kind: 'unreachable', message: `The reply from ${address} was cut short.`, remedy };
  }
  const words = serverMessage(response);
  const what = start.startsWith('<') ? 'a web page' : start === '' ? 'nothing' : 'something else';
  return {
    kind: 'unsupported',
    message: `${address} answered with ${what} instead of Prometheus’s API${words ? `: ${words}` : '.'}`,
    remedy: start.startsWith('# ')
      ? 'This is a scrape target, not a server. Choose “Scrape a target” instead.'
      : 'Check the path in the address. If a sign-in page is in the way, use a token.',
  };
}

/** Why an API request failed. An error about the query keeps the server's own words, and its place in `query`. */
export function apiFailure(connection: Connection, response: TextResponse, query?: string): SourceFailure {
  const { status } = response;
  const envelope = readEnvelope(response.json, query);
  if (!envelope || envelope.ok) {
    return status >= 200 && status < 300
      ? notTheApi(connection, response)
      : httpFailure(connection, response);
  }
  const { errorType, message, span } = envelope;
  if (
    errorType === 'timeout' ||
    errorType === 'canceled' ||
    /(^|: )(timeout|context deadline) exceeded/.test(message)
  )
    return { kind: 'limit', message, remedy: `The server gave up on it. ${ASK_FOR_LESS}` };
  if (![200, 400, 422].includes(status)) return httpFailure(connection, response);
  if (span || /parse error|unparsed data/.test(message)) {
    const remedy =
      'The server does not accept this query. Correct it, or check that its version has the feature.';
    return { kind: 'invalid', message, span, remedy };
  }
  // Servers repeat the query and its labels in quotes, and those may hold any word.
  if (OVER_LIMIT.test(message.replace(/"(\\.|[^"\\])*"/g, '')))
    return { kind: 'limit', message, remedy: ASK_FOR_LESS };
  return status === 400
    ? { kind: 'invalid', message, remedy: 'The server does not accept this request. Correct what it names.' }
    : {
        kind: 'execution',
        message,
        remedy: 'The query fails on this data. Change the subexpression that the message names.',
      };
}
