import { tooLarge } from '../errors';

/** Small enough that whoever takes a buffer gets a turn to pause soon after. */
const MAX_BUFFER_BYTES = 256 * 1024;

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function startsWithBytes(bytes: Uint8Array, prefix: readonly number[], at = 0): boolean {
  return prefix.every((byte, i) => bytes[at + i] === byte);
}

/** Safari cannot iterate a stream. */
export async function* buffersOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** Bytes that can be looked at before they are taken. If their source fails, that shows after the last good byte. */
export class ByteStream implements AsyncIterable<Uint8Array> {
  private readonly source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private ahead: Uint8Array = new Uint8Array(0);
  private ended = false;
  private failure: { readonly error: unknown } | undefined = undefined;

  constructor(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
    this.source = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  }

  /** The next `length` bytes, or all that are left. */
  async peek(length: number): Promise<Uint8Array> {
    const parts = this.ahead.length > 0 ? [this.ahead] : [];
    for (let have = this.ahead.length; have < length && !this.ended;) {
      try {
        const next = await this.source.next();
        if (next.done) this.ended = true;
        else have += parts[parts.push(next.value) - 1].length;
      } catch (error) {
        this.ended = true;
        this.failure = { error };
      }
    }
    this.ahead = joinBytes(parts);
    return this.ahead.subarray(0, length);
  }

  /** Drops bytes that were peeked at. */
  skip(length: number): void {
    this.ahead = this.ahead.subarray(length);
  }

  /** Throws what cut the source short, if something did. */
  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    while ((await this.peek(1)).length > 0) {
      const buffer = this.ahead.subarray(0, MAX_BUFFER_BYTES);
      this.skip(buffer.length);
      yield buffer;
    }
    this.throwIfFailed();
  }

  /** All that is left, without taking it. */
  async peekAll(what: string, limit: number): Promise<Uint8Array> {
    const bytes = await this.peek(limit + 1);
    if (bytes.length > limit) throw tooLarge(what, limit);
    this.throwIfFailed();
    return bytes;
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
