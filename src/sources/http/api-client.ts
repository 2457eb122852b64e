import { readEnvelope } from '../../model/api/envelope';
import { isRecord } from '../../model/collections';
import type { Annotation } from '../../model/results';
import { SECOND } from '../../model/time/duration';
import { parseStep } from '../../model/time/time';
import type { Listing } from '../source';
import { SourceError, type SourceFailure } from '../source-error';
import { forwardCommand } from './browser-policy';
import { addressOf, type Connection, type Pair } from './connection';
import { CHECK_TIMEOUT, FLAGS_TIMEOUT, MISSING_ENDPOINT_MEMORY, REQUEST_TIMEOUT } from './limits';
import { explainNetworkFailure, findApi, WrongPath } from './network-failures';
import { sendRequest } from './request';
import { apiFailure, isMissing, readResponse, type TextResponse } from './response-failures';

/** One more than is wanted, since only some servers say when they cut a list, and some ignore the limit. */
export function limitParam(limit: number | undefined): Pair[] {
  return limit ? [['limit', String(limit + 1)]] : [];
}

export function withoutTruncation(annotations: readonly Annotation[]): Annotation[] {
  return annotations.filter(({ message }) => !/^results (may be )?truncated due to/.test(message));
}

export function toListing<Item>(
  items: readonly Item[],
  annotations: readonly Annotation[],
  limit: number | undefined,
): Listing<Item> {
  const maxItems = limit || Infinity;
  const others = withoutTruncation(annotations);
  const truncated = items.length > maxItems || others.length < annotations.length;
  return { result: items.slice(0, maxItems), annotations: others, truncated };
}

/** The look-back that a server states among its flags, or the connection's own. `undefined` when it states none. */
export async function fetchLookback(connection: Connection, signal?: AbortSignal) {
  const request = { path: '/api/v1/status/flags', timeout: FLAGS_TIMEOUT };
  const response = await sendRequest(connection, request, signal).catch(() => signal?.throwIfAborted());
  const json = response && (await readResponse(response)).json;
  const flag = isRecord(json) && isRecord(json.data) ? json.data['query.lookback-delta'] : undefined;
  if (typeof flag !== 'string') return undefined;
  const own = connection.params?.find(([name]) => name === 'lookback_delta')?.[1];
  // Zero stands for a default that is not stated.
  return parseStep(own ?? '') || parseStep(flag) || undefined;
}

export interface Endpoint {
  /** After `/api/v1/`. */
  readonly path: string;
  /** Whether the API takes a form here. */
  readonly form?: boolean;
  /** What is lost without it, for one that some back ends lack: "exemplars". */
  readonly gives?: string;
}

export interface ApiReply {
  readonly data: unknown;
  readonly annotations: readonly Annotation[];
}

export const QUERY: Endpoint = { path: 'query', form: true };

/** How servers and proxies turn down a POST. Grafana's proxy says 403. */
function refusesPost(response: TextResponse | undefined): boolean {
  return !response || response.status === 403 || isMissing(response);
}

/** Sends requests to one server, and learns which methods and endpoints it has. */
export class ApiClient {
  readonly connection: Connection;
  private readonly takesPost = new Map<string, boolean>();
  private readonly missing = new Map<string, { error: SourceError; until: number }>();

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Proves that the API is there, or says why not. Gives how far the server's clock is ahead of ours. */
  async check(signal?: AbortSignal): Promise<number> {
    const { connection } = this;
    const before = Date.now();
    const response = await this.send(QUERY, [['query', 'vector(1)']], CHECK_TIMEOUT, signal);
    if (!response) {
      const cause = await explainNetworkFailure(connection, 'prometheus', signal);
      throw cause instanceof SourceError ? cause : new SourceError(cause);
    }
    const envelope = readEnvelope(response.json);
    if (envelope?.ok) return (timeOf(envelope.data) ?? before) - before;
    const failure = apiFailure(connection, response);
    if (failure.kind !== 'unsupported') throw new SourceError(failure);
    const found = !connection.forwardedTo && (await findApi(connection, signal));
    if (found) throw new WrongPath(connection, found);
    const remedy = isMissing(response) ? PATH_REMEDY : failure.remedy;
    throw new SourceError({ kind: 'unreachable', message: failure.message, remedy });
  }

  async request(endpoint: Endpoint, params: readonly Pair[], signal?: AbortSignal): Promise<ApiReply> {
    const known = this.missing.get(endpoint.path);
    if (known && Date.now() < known.until) throw known.error;
    const response = await this.send(endpoint, params, REQUEST_TIMEOUT, signal);
    const query = params.find(([name]) => name === 'query')?.[1];
    const envelope = response && readEnvelope(response.json, query);
    if (envelope?.ok) return envelope;
    const failure = response && apiFailure(this.connection, response, query);
    const forbidden = endpoint.gives && response?.status === 403;
    if (failure && failure.kind !== 'unsupported' && !forbidden) throw new SourceError(failure);
    // If the server as a whole is gone, that is the thing to say.
    await this.check(signal);
    const error = new SourceError(this.endpointFailure(endpoint, failure));
    if (endpoint.gives)
      this.missing.set(endpoint.path, { error, until: Date.now() + MISSING_ENDPOINT_MEMORY });
    throw error;
  }

  /** For a server that is up but fails at this endpoint; with no `failure`, it failed on the network. */
  private endpointFailure({ path, gives }: Endpoint, failure: SourceFailure | undefined): SourceFailure {
    const address = addressOf(this.connection);
    const hidden = !failure && !this.connection.forwardedTo;
    const forward = hidden
      ? ` To see its real answer, run: ${forwardCommand('prometheus', this.connection)}`
      : '';
    if (!gives) {
      return (
        failure ?? {
          kind: 'unreachable',
          message: `${address} is up, but this request broke off. A proxy in front of it may have timed out.`,
          remedy: `Try again, with fewer series or a shorter range.${forward}`,
        }
      );
    }
    const cause = failure?.message ?? 'Either it lacks the endpoint, or it sends no CORS headers there.';
    return {
      kind: 'unsupported',
      message: `This server gives no ${gives} (/api/v1/${path}). ${cause}`,
      remedy: `Everything else still works.${forward}`,
    };
  }

  private async send(
    { path, form }: Endpoint,
    params: readonly Pair[],
    timeout: number,
    signal?: AbortSignal,
  ) {
    const attempt = async (post: boolean) => {
      const response = await sendRequest(
        this.connection,
        { path: `/api/v1/${path}`, params, post, timeout },
        signal,
      );
      if (form && response?.status === 200) this.takesPost.set(path, post);
      return response && readResponse(response);
    };
    const takesPost = form ? this.takesPost.get(path) : false;
    if (takesPost !== undefined) return attempt(takesPost);
    const response = await attempt(true);
    return refusesPost(response) ? ((await attempt(false)) ?? response) : response;
  }
}

const PATH_REMEDY =
  'The path is wrong: give what comes before /api/v1. That is the route prefix of a Prometheus, /prometheus for Mimir, ' +
  '/select/TENANT/prometheus for a VictoriaMetrics cluster, and /api/datasources/proxy/uid/UID through Grafana.';

function timeOf(data: unknown): number | undefined {
  const [sample]: unknown[] = isRecord(data) && Array.isArray(data.result) ? data.result : [];
  const [seconds]: unknown[] = isRecord(sample) && Array.isArray(sample.value) ? sample.value : [];
  return typeof seconds === 'number' ? seconds * SECOND : undefined;
}
