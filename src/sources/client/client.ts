import type { MetadataByFamily } from '../../model/metadata';
import type { VectorSample } from '../../model/results';
import type { StepGrid, TimeRange } from '../../model/time/time';
import type { ArgumentsOf, CountedSeries, SeriesFilter, Source, SourceInfo } from '../source';
import { RequestCache, type Answer, type Entry, type Holder, type Lifetime } from './cache';
import { MAX_CONCURRENT, maxFetchedSeries } from './limits';
import { Queue } from './queue';

/** `background` is for what the user did not ask for by name. It waits for everything else. */
export type Priority = 'foreground' | 'background';

/** Something to work out from a source. Requests with equal subjects and moments, as JSON, are one request. */
export interface Request<Value> {
  /** What is asked. It begins with a name that no other kind of request has. */
  readonly subject: readonly [kind: string, ...details: unknown[]];
  /** When it is asked about. While a new moment's answer is on its way, a page shows the last one. */
  readonly moment?: unknown;
  /** How long its answer is kept. A `long` one is slow to come and to change, so `forget` leaves it unless it failed. */
  readonly lifetime?: Lifetime;
  /** What it sends through this client has its priority, and is cancelled with it. */
  send(client: QueryClient): Promise<Value>;
}

/** Series of an instant vector, or samples of a range vector. */
export type SizeLimit = { readonly series: number } | { readonly samples: number };

export interface Size {
  readonly count: number;
  readonly of: 'series' | 'samples';
  readonly fits: boolean;
  /** How long the source took to count. */
  readonly elapsed?: number;
}

export class OverBudget extends Error {}

type ValueOf<Method extends keyof Source> = Awaited<ReturnType<Source[Method]>>;

interface Scope {
  readonly signal?: AbortSignal;
  readonly priority?: Priority;
  /** The request that this client is working out. */
  readonly parent?: Entry;
  /** Its place in the queue. */
  readonly order?: number;
  readonly budget?: { readonly max: number; readonly spent: Set<string> };
}

interface Shared {
  readonly source: Source;
  readonly info: SourceInfo;
  readonly queue: Queue;
  readonly cache: RequestCache;
}

const LIGHT: readonly (keyof Source)[] = ['labelNames', 'labelValues', 'metadata', 'statistics'];

let lastOrder = 0;

export function requestKey({ subject, moment }: Omit<Request<unknown>, 'send'>): string {
  return JSON.stringify([subject, moment]);
}

/**
 * The one way to read from a source. It queues requests by priority, sends equal ones once, and cancels those that
 * nobody waits for. Answers are kept, so a source whose data has changed needs a new client.
 * A method rejects with a `SourceError`, with `OverBudget`, or with the signal's reason once it is aborted.
 */
export class QueryClient {
  readonly info: SourceInfo;
  /** For pacing work between requests. */
  readonly signal: AbortSignal | undefined;
  private readonly shared: Shared;
  private readonly scope: Scope;

  private constructor(shared: Shared, scope: Scope) {
    this.info = shared.info;
    this.signal = scope.signal;
    this.shared = shared;
    this.scope = scope;
  }

  static async open(source: Source, signal?: AbortSignal): Promise<QueryClient> {
    const info = await source.describe(signal);
    const queue = new Queue(MAX_CONCURRENT[info.remote ? 'remote' : 'local']);
    return new QueryClient({ source, info, queue, cache: new RequestCache() }, {});
  }

  /** The same client, for requests that have this priority, or that this signal cancels too. */
  with({ signal, priority = this.scope.priority }: Pick<Scope, 'signal' | 'priority'>): QueryClient {
    const either = signal && this.signal ? AbortSignal.any([signal, this.signal]) : (signal ?? this.signal);
    return new QueryClient(this.shared, { ...this.scope, signal: either, priority });
  }

  /** The same client, good for so many different requests. Kept answers count too, so a rerun stops at the same one. */
  withBudget(max: number): QueryClient {
    return new QueryClient(this.shared, { ...this.scope, budget: { max, spent: new Set() } });
  }

  /** A longer result than `limit` is cut, with a warning. Many servers ignore it, so check the size first. */
  instant(query: string, time: number, limit?: number) {
    return this.call('instant', [query, time, { limit }]);
  }

  range(query: string, { start, end, step }: StepGrid, limit?: number) {
    return this.call('range', [query, { start, end, step }, { limit }]);
  }

  /** The series of an instant vector that is known to be small. */
  async vector(query: string, time: number): Promise<readonly VectorSample[]> {
    const { result } = await this.instant(query, time);
    return result.type === 'vector' ? result.samples : [];
  }

  /** Counts a result where it is stored, and says whether it is small enough to fetch. */
  async checkSize(
    query: string,
    time: number,
    limit: SizeLimit = { series: maxFetchedSeries(this.info.remote) },
  ): Promise<Size> {
    // A line break ends a comment.
    const inner = query.includes('#') ? `${query}\n` : query;
    const [of, max, counting] =
      'series' in limit
        ? (['series', limit.series, `count(${inner})`] as const)
        : (['samples', limit.samples, `sum(count_over_time(${inner}))`] as const);
    const { result, elapsed } = await this.instant(counting, time);
    const count = result.type === 'vector' ? (result.samples.at(0)?.value ?? 0) : 0;
    return { count, of, fits: count <= max, elapsed };
  }

  series(filter: SeriesFilter) {
    return this.call('series', [filter]);
  }

  labelNames(filter: SeriesFilter) {
    return this.call('labelNames', [filter]);
  }

  labelValues(name: string, filter: SeriesFilter) {
    return this.call('labelValues', [name, filter]);
  }

  metadata() {
    return this.call('metadata', [], 'long');
  }

  /** Empty when it cannot be had: some back ends have none. */
  metadataIfAny(): Promise<MetadataByFamily> {
    return this.metadata().catch(() => new Map());
  }

  exemplars(query: string, { start, end }: TimeRange) {
    return this.call('exemplars', [query, { start, end }]);
  }

  statistics(limit: number) {
    return this.call('statistics', [limit], 'none');
  }

  countValues(label: string, { matchers, time }: CountedSeries, limit: number) {
    return this.call('countValues', [label, { matchers, time }, limit]);
  }

  labelCardinality(label: string, { matchers, time }: CountedSeries) {
    return this.call('labelCardinality', [label, { matchers, time }]);
  }

  targets() {
    return this.call('targets', [], 'none');
  }

  configuration() {
    return this.call('configuration', [], 'none');
  }

  /** Works a request out, or joins an equal one. */
  send<Value>(request: Request<Value>): Promise<Value> {
    return this.awaitShared(requestKey(request), request.lifetime, (entry) => this.workOut(request, entry));
  }

  /** The answer to a request, if it is known already. */
  peek<Value>(request: Request<Value>): Answer<Value> | undefined {
    return this.shared.cache.peek(requestKey(request)) as Answer<Value> | undefined;
  }

  /** Sends a request and keeps its answer until released. `onChange` says when to `peek` or to `watch` again. */
  watch(request: Request<unknown>, onChange?: () => void): () => void {
    const send = (entry: Entry) => this.workOut(request, entry);
    return this.hold(requestKey(request), request.lifetime, send, onChange).release;
  }

  /** Has what failed sent again when it is next wanted, or with `all` whatever may differ by now. */
  forget(which: 'failed' | 'all'): void {
    this.shared.cache.forget(
      ({ answer, sawFailure, lifetime }) =>
        sawFailure || (which === 'all' && !!answer && lifetime !== 'long'),
    );
  }

  private workOut<Value>(request: Request<Value>, parent: Entry): Promise<Value> {
    const { budget, order = lastOrder++ } = this.scope;
    const scope = { parent, signal: parent.controller.signal, budget, order };
    return request.send(new QueryClient(this.shared, scope));
  }

  /** Every request to the source is made here. */
  private async call<Method extends keyof Source>(
    method: Method,
    args: ArgumentsOf<Method>,
    lifetime?: Lifetime,
  ): Promise<ValueOf<Method>> {
    const { source, queue } = this.shared;
    const { budget, order = lastOrder++ } = this.scope;
    const key = JSON.stringify([method, args]);
    if (budget && !budget.spent.has(key) && budget.spent.size >= budget.max)
      throw new OverBudget(`Stopped after ${budget.max} requests.`);
    budget?.spent.add(key);
    return this.awaitShared(key, lifetime, (entry) => {
      const { signal } = entry.controller;
      const read = () => Reflect.apply(source[method], source, [...args, signal]) as Promise<ValueOf<Method>>;
      return queue.run(
        { isUrgent: () => entry.isUrgent(), light: LIGHT.includes(method), order },
        read,
        signal,
      );
    });
  }

  private hold(
    key: string,
    lifetime: Lifetime = 'short',
    send: (entry: Entry) => Promise<unknown>,
    onChange?: () => void,
  ) {
    const { priority, parent } = this.scope;
    const isUrgent = () => priority !== 'background' && (parent?.isUrgent() ?? true);
    const holder: Holder = { isUrgent, onChange };
    const held = this.shared.cache.hold(key, lifetime, holder, send);
    // It may have been waiting in the background for someone else.
    if (!held.entry.answer && isUrgent()) this.shared.queue.advance();
    return held;
  }

  private awaitShared<Value>(
    key: string,
    lifetime: Lifetime | undefined,
    send: (entry: Entry) => Promise<Value>,
  ): Promise<Value> {
    const { signal, parent } = this.scope;
    return new Promise<unknown>((resolve, reject) => {
      signal?.throwIfAborted();
      const { entry, release } = this.hold(key, lifetime, send);
      const abort = () => {
        release();
        reject(signal?.reason);
      };
      const finish = () => {
        // A failure lasts as long as the request that met it, so that a failing query is not sent over and over.
        if (parent && entry.sawFailure) return void (parent.sawFailure = true);
        signal?.removeEventListener('abort', abort);
        release();
      };
      signal?.addEventListener('abort', abort, { once: true });
      entry.result.finally(finish).then(resolve, reject);
    }) as Promise<Value>;
  }
}
