import { errorMessage } from '../model/strings';
import { detectFormat } from './detect';
import { Damage, Refusal, tooLarge } from './errors';
import { ByteStream, chunksOf } from './input/byte-stream';
import { HEAD_BYTES, unwrap } from './input/unwrap';
import { MOST_BYTES } from './limits';
import type { FormatName } from './names';
import type { FileInput } from './options';
import type { Reader, Reading } from './reading';
import { readExposition } from './text/read';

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

async function* rawBytes(input: FileInput, onBytes: (count: number) => void): AsyncGenerator<Uint8Array> {
  let total = 0;
  try {
    const bytes = input.bytes();
    for await (const chunk of 'getReader' in bytes ? chunksOf(bytes) : bytes) {
      total += chunk.length;
      if (total > MOST_BYTES) break;
      onBytes(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw new Refusal(`The file could not be read: ${errorMessage(error)}`);
  }
  if (total > MOST_BYTES) throw tooLarge('The file', MOST_BYTES);
}

async function readContent(file: ByteStream, reading: Reading): Promise<void> {
  const { bytes, refusal } = await unwrap(file, reading);
  const head = await bytes.peek(HEAD_BYTES);
  try {
    if (head.length < HEAD_BYTES && head.every((byte) => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d))) {
      bytes.throwIfFailed();
      throw new Refusal(
        'The file is empty. If curl wrote it, the request failed or was redirected: try curl -fL.',
      );
    }
    reading.format ??= detectFormat(head);
  } catch (error) {
    throw refusal ?? error;
  }
  const read = await READERS[reading.format]();
  await read(bytes, reading);
}

/** Reads one file into its batch. Throws a `Refusal` if none of it can be kept. */
export async function readFile(reading: Reading, onBytes: (count: number) => void): Promise<void> {
  const { input, batch, deltas, problems } = reading;
  if ((input.size ?? 0) > MOST_BYTES) throw tooLarge('The file', MOST_BYTES);
  const file = new ByteStream(rawBytes(input, onBytes));
  try {
    await readContent(file, reading);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    if (batch.length + deltas.length === 0) throw new Refusal(error.message);
    problems.error(`${error.message} What came before that was loaded.`, { line: batch.line || undefined });
  } finally {
    await file.close();
  }
  if (batch.length + deltas.length === 0 && problems.counts.error === 0)
    problems.warn('The file has no samples.');
}
