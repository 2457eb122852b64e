import { readEnvelope } from '../../model/api/envelope';
import { isRecord } from '../../model/collections';
import type { Annotation } from '../../model/results';
import { SECOND } from '../../model/time/duration';
import { SourceError, type SourceFailure } from '../source-error';
import { forwardCommand } from './browser-blocks';
import { addressOf, type Connection, type Pair } from './connection';
import { diagnose, findApi, WrongPath } from './diagnose';
import { exchange } from './exchange';
import { CHECK_TIMEOUT, MISSING_ENDPOINT_MEMORY, REQUEST_TIMEOUT } from './limits';
import { apiFailure, isMissing, readAnswer, type TextAnswer } from './refusals';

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
function refusesPost(answer: TextAnswer | undefined): boolean {
  return !answer || answer.status === 403 || isMissing(answer);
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
    const answer = await this.send(QUERY, [['query', 'vector(1)']], CHECK_TIMEOUT, signal);
    if (!answer) {
      const cause = await diagnose(connection, 'prometheus', signal);
      throw cause instanceof SourceError ? cause : new SourceError(cause);
    }
    const envelope = readEnvelope(answer.json);
    if (envelope?.ok) return (timeOf(envelope.data) ?? before) - before;
    const failure = apiFailure(connection, answer);
    if (failure.kind !== 'unsupported') throw new SourceError(failure);
    const found = !connection.forwardedTo && (await findApi(connection, signal));
    if (found) throw new WrongPath(connection, found);
    const remedy = isMissing(answer) ? PATH_REMEDY : failure.remedy;
    throw new SourceError({ kind: 'unreachable', message: failure.message, remedy });
  }

  async request(endpoint: Endpoint, params: readonly Pair[], signal?: AbortSignal): Promise<ApiReply> {
    const known = this.missing.get(endpoint.path);
    if (known && Date.now() < known.until) throw known.error;
    const answer = await this.send(endpoint, params, REQUEST_TIMEOUT, signal);
    const query = params.find(([name]) => name === 'query')?.[1];
    const envelope = answer && readEnvelope(answer.json, query);
    if (envelope?.ok) return envelope;
    const failure = answer && apiFailure(this.connection, answer, query);
    const forbidden = endpoint.gives && answer?.status === 403;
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
      const answer = await exchange(
        this.connection,
        { path: `/api/v1/${path}`, params, post, timeout },
        signal,
      );
      if (form && answer?.status === 200) this.takesPost.set(path, post);
      return answer && readAnswer(answer);
    };
    const takesPost = form ? this.takesPost.get(path) : false;
    if (takesPost !== undefined) return attempt(takesPost);
    const answer = await attempt(true);
    return refusesPost(answer) ? ((await attempt(false)) ?? answer) : answer;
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
