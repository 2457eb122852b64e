import type { Answer } from './cache';
import { requestKey, type Priority, type QueryClient, type Request } from './client';

export interface ShownAnswer<Value> extends Answer<Value> {
  /** It stands in for the answer that is on its way. */
  readonly stale?: boolean;
  /** It is stale, and not merely of an earlier moment: it is about another subject. */
  readonly outdated?: boolean;
}

export interface AskOptions {
  readonly priority?: Priority;
  /** Lets the last answer stand in whatever its subject was. */
  readonly keepPrevious?: boolean;
  /** Tells apart those in one view whose answers must not stand in for each other. */
  readonly asker?: string;
}

/** Says that a request is wanted, and gives its answer if there is one yet. */
export type Ask = <Value>(request: Request<Value>, options?: AskOptions) => ShownAnswer<Value> | undefined;

interface Wanted {
  readonly request: Request<unknown>;
  readonly answer: Answer<unknown> | undefined;
  priority: Priority;
}

/** Keeps a view's requests in step with what it asks for each time that it is drawn. */
export class AnswerWatcher {
  private readonly onChange: () => void;
  private shown = new Map<string, { readonly subject: string; readonly value: unknown }>();
  private releases: (() => void)[] = [];

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /**
   * Runs `view` with the answers so far; nothing is sent or cancelled until `commit`. Answers stand in for each other
   * only within one `serial`, which names the source.
   */
  read<Value>(source: { client: QueryClient; serial: number } | undefined, view: (ask: Ask) => Value) {
    const wanted = new Map<string, Wanted>();
    const shown: typeof this.shown = new Map();
    const ask: Ask = <Result>(request: Request<Result>, options: AskOptions = {}) => {
      if (!source) return undefined;
      const { priority = 'foreground', keepPrevious, asker = '' } = options;
      const key = requestKey(request);
      const known = wanted.get(key) ?? { request, priority, answer: source.client.peek(request) };
      wanted.set(key, known);
      if (priority === 'foreground') known.priority = priority;
      const subject = JSON.stringify(request.subject);
      const place = `${source.serial} ${asker} ${keepPrevious ? request.subject[0] : subject}`;
      const last = known.answer ? { subject, value: known.answer.value } : this.shown.get(place);
      if (last?.value !== undefined) shown.set(place, last);
      const standIn = last && { value: last.value, stale: true, outdated: last.subject !== subject };
      return (known.answer ?? standIn) as ShownAnswer<Result> | undefined;
    };
    const value = view(ask);
    const commit = (stopped: boolean) => {
      const earlier = this.releases;
      const kept = [...wanted.values()].filter(({ answer }) => answer || !stopped);
      this.shown = shown;
      this.releases = source ? kept.map((one) => this.watch(source.client, one)) : [];
      release(earlier);
    };
    return { value, waiting: [...wanted.values()].some(({ answer }) => !answer), commit };
  }

  close(): void {
    release(this.releases.splice(0));
  }

  private watch(client: QueryClient, { request, answer, priority }: Wanted): () => void {
    // It may have come, or been forgotten, since the view read it.
    if (client.peek(request) !== answer) this.onChange();
    return client.with({ priority }).watch(request, this.onChange);
  }
}

/** A moment later, so that a view that takes another's place takes over its requests too. */
function release(releases: readonly (() => void)[]): void {
  queueMicrotask(() => releases.forEach((one) => one()));
}
