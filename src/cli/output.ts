import type { Writable } from 'node:stream';

const BATCH_LENGTH = 2 ** 18;

/** Writes text in batches, no faster than the reader takes it. Stops early when the reader has gone. */
export async function writePieces(stream: Writable, pieces: Iterable<string>): Promise<void> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    const failure = await new Promise((resolve) => stream.write(batch, resolve));
    if (failure || stream.destroyed) return;
    batch = '';
  }
  stream.write(batch);
}
