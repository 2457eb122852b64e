import { detectFormat } from './detect';
import { Damage, Refusal, tooLarge } from './errors';
import { withForesight } from './foresight';
import type { ByteStream } from './input/byte-stream';
import { openFile } from './input/open-file';
import { HEAD_BYTES, unwrap } from './input/unwrap';
import { MAX_BYTES } from './limits';
import { isExposition, type FormatName } from './names';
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

/** Leaves the bytes where the format's reader starts. */
async function identify(
  file: ByteStream,
  reading: Reading,
): Promise<{ bytes: ByteStream; format: FormatName }> {
  if ((reading.input.size ?? 0) > MAX_BYTES) throw tooLarge('The file', MAX_BYTES);
  const { bytes, refusal } = await unwrap(file, reading);
  const head = await bytes.peek(HEAD_BYTES);
  try {
    if (head.length < HEAD_BYTES && head.every((byte) => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d))) {
      bytes.throwIfFailed();
      throw new Refusal(
        'The file is empty. If curl wrote it, the request failed or was redirected: try curl -fL.',
      );
    }
    return { bytes, format: (reading.format ??= detectFormat(head)) };
  } catch (error) {
    throw refusal ?? error;
  }
}

async function withFile(
  reading: Reading,
  use: (file: ByteStream) => Promise<unknown>,
  onBytes?: (count: number) => void,
): Promise<void> {
  const { input, batch, problems } = reading;
  const file = openFile(input, onBytes);
  try {
    await use(file);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    if (reading.isEmpty) throw new Refusal(error.message);
    problems.error(`${error.message} What came before that was loaded.`, { line: batch.line || undefined });
  } finally {
    await file.close();
  }
}

/** Reads only as far as it takes to tell the format. Throws a `Refusal` if there is none. */
export function identifyFile(reading: Reading): Promise<void> {
  return withFile(reading, (file) => identify(file, reading));
}

/** Reads one file into its batch. Throws a `Refusal` if none of it can be kept. */
export async function readFile(reading: Reading, onBytes: (count: number) => void): Promise<void> {
  const { problems } = reading;
  let bytesRead = 0;
  const read = async (file: ByteStream) => {
    const { bytes, format } = await identify(file, reading);
    const reader = await READERS[format]();
    const sampleALine = isExposition(format) || format === 'tsdb-dump';
    await reader(sampleALine ? withForesight(bytes, reading, () => bytesRead) : bytes, reading);
  };
  await withFile(reading, read, (count) => {
    bytesRead += count;
    onBytes(count);
  });
  if (reading.isEmpty && problems.counts.error === 0) problems.warn('The file has no samples.');
}
