import { Batch } from './batch';
import { Damage, pastLimit } from './errors';
import { ByteStream } from './input/byte-stream';
import { openFile } from './input/open-file';
import { unwrap } from './input/unwrap';
import { MAX_SAMPLES } from './limits';
import { Reading } from './reading';

const [NEWLINE, SPACE, HASH] = [0x0a, 0x20, 0x23];
/** How much of its room a file fills before its size is judged by what it has held so far. */
const SHARE_TO_JUDGE_BY = 1 / 50;

/** Whether more lines than the batch has room for are neither comments, blank nor indented. */
async function hasTooManyLines({ input, options, batch, pacer }: Reading): Promise<boolean> {
  const file = openFile(input);
  let [lines, atLineStart] = [0, true];
  try {
    const { bytes } = await unwrap(file, new Reading(input, options, new Batch(batch.table), pacer));
    for await (const chunk of bytes) {
      for (let at = 0; at < chunk.length;) {
        if (atLineStart && chunk[at] > SPACE && chunk[at] !== HASH) lines++;
        const end = chunk.indexOf(NEWLINE, at);
        atLineStart = end >= 0;
        at = atLineStart ? end + 1 : chunk.length;
      }
      if (lines > batch.room) return true;
      if (pacer.due(chunk.length)) await pacer.pause();
    }
  } catch (error) {
    // The reader will come to it, and keep what is before it.
    if (!(error instanceof Damage)) throw error;
  } finally {
    await file.close();
  }
  return false;
}

/**
 * For formats with a sample a line. When a file's start suggests that it has too many, they are counted, which is many
 * times quicker than reading on to the limit.
 */
export function withForesight(bytes: ByteStream, reading: Reading, bytesRead: () => number): ByteStream {
  const { batch, input } = reading;
  async function* chunks(size: number) {
    let counted = false;
    for await (const chunk of bytes) {
      yield chunk;
      const expected = (batch.length * size) / bytesRead();
      if (counted || batch.length < batch.room * SHARE_TO_JUDGE_BY || expected <= batch.room) continue;
      counted = true;
      if (await hasTooManyLines(reading)) throw pastLimit(MAX_SAMPLES, 'samples');
    }
  }
  return input.size === undefined ? bytes : new ByteStream(chunks(input.size));
}
