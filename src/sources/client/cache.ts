import { SourceError, toFailure } from '../source-error';
import { LIFETIMES } from './limits';

export type Lifetime = keyof typeof LIFETIMES;

export interface Answer<Value> {
  readonly value?: Value;
  readonly failure?: SourceError;
}

/** Someone who wants an answer. */
export interface Holder {
  isUrgent(): boolean;
  /** The answer has come, or is forgotten. */
  onChange?(): void;
}

/** One request, shared by all who hold it. It is itself a holder of the requests that it is made of. */
export class Entry implements Holder {
  readonly holders = new Set<Holder>();
  readonly controller = new AbortController();
  readonly lifetime: Lifetime;
  readonly result: Promise<unknown>;
  answer: Answer<unknown> | undefined;
  /** It failed, or its value was worked out around a request that did. */
  sawFailure = false;
  expiry: ReturnType<typeof setTimeout> | undefined;

  constructor(lifetime: Lifetime, holder: Holder, send: (entry: Entry) => Promise<unknown>) {
    this.lifetime = lifetime;
    this.holders.add(holder);
    this.result = (async () => send(this))();
    this.result.then(
      (value) => this.settle({ value }),
      (error: unknown) => this.settle({ failure: new SourceError(toFailure(error)) }),
    );
  }

  isUrgent(): boolean {
    return [...this.holders].some((holder) => holder.isUrgent());
  }

  notify(): void {
    for (const holder of [...this.holders]) holder.onChange?.();
  }

  private settle(answer: Answer<unknown>): void {
    this.answer = answer;
    if (answer.failure) this.sawFailure = true;
    this.notify();
  }
}

/** Sends equal requests once, cancels one that nobody holds, and keeps good answers for a while. */
export class RequestCache {
  private readonly entries = new Map<string, Entry>();

  peek(key: string): Answer<unknown> | undefined {
    return this.entries.get(key)?.answer;
  }

  hold(key: string, lifetime: Lifetime, holder: Holder, send: (entry: Entry) => Promise<unknown>) {
    const entry = this.entries.get(key) ?? new Entry(lifetime, holder, send);
    this.entries.set(key, entry);
    entry.holders.add(holder);
    clearTimeout(entry.expiry);
    return { entry, release: () => entry.holders.delete(holder) && this.expire(key, entry) };
  }

  /** Those who hold a forgotten request are told, and get a new one when they ask again. */
  forget(chosen: (entry: Entry) => boolean): void {
    const forgotten = [...this.entries].filter(([, entry]) => chosen(entry));
    for (const [key] of forgotten) this.entries.delete(key);
    for (const [, entry] of forgotten) entry.notify();
  }

  private expire(key: string, entry: Entry): void {
    if (entry.holders.size > 0) return;
    const drop = () => {
      if (this.entries.get(key) === entry) this.entries.delete(key);
      entry.controller.abort();
    };
    if (!entry.answer || entry.sawFailure || entry.lifetime === 'none') return drop();
    entry.expiry = setTimeout(drop, LIFETIMES[entry.lifetime]);
    // Node would wait for it before it exits; a browser's timer is a number.
    entry.expiry.unref?.();
  }
}
