import { errorMessage } from '../model/text/strings';
import { Batch } from './batch';
import { ReadContext, type Reader } from './context';
import { detectFormat } from './detect';
import { CorruptionError, FileError, pastLimit, tooLarge } from './errors';
import { buffersOf, ByteStream } from './input/byte-stream';
import { DETECTION_BYTES, unwrap } from './input/unwrap';
import { MAX_BYTES, MAX_SAMPLES } from './limits';
import { isExposition, type FormatName } from './names';
import type { FileInput } from './options';
import { readExposition } from './text/read';

async function* rawBytes(input: FileInput, onBytes?: (count: number) => void): AsyncGenerator<Uint8Array> {
  let total = 0;
  try {
    const bytes = input.bytes();
    for await (const buffer of 'getReader' in bytes ? buffersOf(bytes) : bytes) {
      total += buffer.length;
      if (total > MAX_BYTES) break;
      onBytes?.(buffer.length);
      yield buffer;
    }
  } catch (error) {
    throw new FileError('unreadable-file', `The file could not be read: ${errorMessage(error)}`);
  }
  if (total > MAX_BYTES) throw tooLarge('The file', MAX_BYTES);
}

function openFile(input: FileInput, onBytes?: (count: number) => void): ByteStream {
  return new ByteStream(rawBytes(input, onBytes));
}

const [NEWLINE, SPACE, HASH] = [0x0a, 0x20, 0x23];
/** How much of its limit a file fills before its size is judged by what it has held so far. */
const SHARE_TO_JUDGE_BY = 1 / 50;

/** Whether more lines than the batch has room for are neither comments, blank nor indented. */
async function hasTooManyLines({ input, options, batch, pacer }: ReadContext): Promise<boolean> {
  const file = openFile(input);
  let [lines, atLineStart] = [0, true];
  try {
    const { bytes } = await unwrap(file, new ReadContext(input, options, new Batch(batch.table), pacer));
    for await (const buffer of bytes) {
      for (let at = 0; at < buffer.length;) {
        if (atLineStart && buffer[at] > SPACE && buffer[at] !== HASH) lines++;
        const end = buffer.indexOf(NEWLINE, at);
        atLineStart = end >= 0;
        at = atLineStart ? end + 1 : buffer.length;
      }
      if (lines > batch.maxSamples) return true;
      if (pacer.due(buffer.length)) await pacer.pause();
    }
  } catch (error) {
    // The reader will come to it, and keep what is before it.
    if (!(error instanceof CorruptionError)) throw error;
  } finally {
    await file.close();
  }
  return false;
}

/**
 * For formats with a sample a line. When a file's start suggests that it has too many, they are counted, which is many
 * times quicker than reading on to the limit.
 */
function withEarlySampleLimit(bytes: ByteStream, context: ReadContext, bytesRead: () => number): ByteStream {
  const { batch, input } = context;
  async function* buffers(size: number) {
    let counted = false;
    for await (const buffer of bytes) {
      yield buffer;
      const expected = (batch.length * size) / bytesRead();
      if (counted || batch.length < batch.maxSamples * SHARE_TO_JUDGE_BY || expected <= batch.maxSamples)
        continue;
      counted = true;
      if (await hasTooManyLines(context)) throw pastLimit(MAX_SAMPLES, 'samples');
    }
  }
  return input.size === undefined ? bytes : new ByteStream(buffers(input.size));
}

const exposition = () => Promise.resolve(readExposition);
const remoteWrite = async () => (await import('./remote-write/read')).readRemoteWrite;

/** All but the usual reader load on demand. */
const READERS: Record<FormatName, () => Promise<Reader>> = {
  prometheus: exposition,
  openmetrics1: exposition,
  openmetrics2: exposition,
  protobuf: async () => (await import('./protobuf/scrape')).readProtobufScrape,
  'otlp-json': async () => (await import('./otlp/read')).readOtlpJson,
  'otlp-protobuf': async () => (await import('./otlp/read')).readOtlpProtobuf,
  'remote-write1': remoteWrite,
  'remote-write2': remoteWrite,
  'api-json': async () => (await import('./json/api-reply')).readApiReplies,
  'tsdb-dump': async () => (await import('./tsdb-dump')).readDump,
  series: async () => (await import('./notation/read')).readNotation,
  'unit-test': async () => (await import('./notation/unit-test')).readUnitTest,
};

/** Leaves the bytes where the format's reader starts. */
async function identify(
  file: ByteStream,
  context: ReadContext,
): Promise<{ bytes: ByteStream; format: FormatName }> {
  if ((context.input.size ?? 0) > MAX_BYTES) throw tooLarge('The file', MAX_BYTES);
  const { bytes, refusal } = await unwrap(file, context);
  const firstBytes = await bytes.peek(DETECTION_BYTES);
  try {
    if (
      firstBytes.length < DETECTION_BYTES &&
      firstBytes.every((byte) => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d))
    ) {
      bytes.throwIfFailed();
      throw new FileError(
        'empty-file',
        'The file is empty. If curl wrote it, the request failed or was redirected: try curl -fL.',
      );
    }
    return { bytes, format: (context.format ??= detectFormat(firstBytes)) };
  } catch (error) {
    throw refusal ?? error;
  }
}

async function withFile(
  context: ReadContext,
  use: (file: ByteStream) => Promise<unknown>,
  onBytes?: (count: number) => void,
): Promise<void> {
  const { input, batch, diagnostics } = context;
  const file = openFile(input, onBytes);
  try {
    await use(file);
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    if (context.isEmpty) throw new FileError('corrupt-data', error.message);
    diagnostics.error('corrupt-data', `${error.message} What came before that was loaded.`, {
      line: batch.line || undefined,
    });
  } finally {
    await file.close();
  }
}

/** Reads only as far as it takes to tell the format. Throws a `FileError` if there is none. */
export function identifyFile(context: ReadContext): Promise<void> {
  return withFile(context, (file) => identify(file, context));
}

/** Reads one file into its batch. Throws a `FileError` if none of it can be kept. */
export async function readFile(context: ReadContext, onBytes: (count: number) => void): Promise<void> {
  const { diagnostics } = context;
  let bytesRead = 0;
  const read = async (file: ByteStream) => {
    const { bytes, format } = await identify(file, context);
    const reader = await READERS[format]();
    const sampleALine = isExposition(format) || format === 'tsdb-dump';
    await reader(sampleALine ? withEarlySampleLimit(bytes, context, () => bytesRead) : bytes, context);
  };
  await withFile(context, read, (count) => {
    bytesRead += count;
    onBytes(count);
  });
  if (context.isEmpty && diagnostics.counts.error === 0)
    diagnostics.warn('no-samples', 'The file has no samples.');
}
