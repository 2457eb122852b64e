import { Pacer } from '../../model/pacer';
import { CorruptionError, FileError, tooLarge } from '../errors';
import { MAX_COMPRESSION_RATIO, MAX_BYTES } from '../limits';
import { buffersOf, startsWithBytes, type ByteStream } from './byte-stream';

export const GZIP_MAGIC = [0x1f, 0x8b, 0x08];
const PIECE_BYTES = 64 * 1024;

/** One gzip member. Output is collected eagerly, because a stream that fails throws away what is still queued. */
class Inflater {
  readonly output: Uint8Array[] = [];
  private readonly writer: WritableStreamDefaultWriter<BufferSource>;
  private readonly drained: Promise<boolean>;

  constructor() {
    const { readable, writable } = new DecompressionStream('gzip');
    this.writer = writable.getWriter();
    this.drained = succeeds(this.drain(readable));
  }

  write(piece: Uint8Array): Promise<boolean> {
    return succeeds(this.writer.write(new Uint8Array(piece)));
  }

  async finish(): Promise<boolean> {
    void succeeds(this.writer.close());
    return this.drained;
  }

  private async drain(readable: ReadableStream<Uint8Array>): Promise<void> {
    for await (const buffer of buffersOf(readable)) this.output.push(buffer);
  }
}

function succeeds(work: Promise<void>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}

/** Ends wherever another member could start. */
async function takePiece(compressed: ByteStream): Promise<Uint8Array> {
  const ahead = await compressed.peek(PIECE_BYTES + GZIP_MAGIC.length);
  let end = ahead.indexOf(GZIP_MAGIC[0], 1);
  while (end >= 0 && !startsWithBytes(ahead, GZIP_MAGIC, end)) end = ahead.indexOf(GZIP_MAGIC[0], end + 1);
  const piece = ahead.subarray(0, end < 0 ? PIECE_BYTES : end);
  compressed.skip(piece.length);
  return piece;
}

function checkSize(compressed: number, decompressed: number): void {
  if (decompressed > MAX_BYTES) throw tooLarge('Unpacked, the file', MAX_BYTES);
  if (
    decompressed > MAX_COMPRESSION_RATIO.afterBytes &&
    decompressed > compressed * MAX_COMPRESSION_RATIO.ratio
  ) {
    throw new FileError(
      'compression-ratio-limit',
      `The file unpacks to more than ${MAX_COMPRESSION_RATIO.ratio} times its size, which is the limit.`,
    );
  }
}

/** Also reads members that `gzip >>` appended, at which a browser's decompressor fails. */
export async function* gunzip(compressed: ByteStream): AsyncGenerator<Uint8Array> {
  const pacer = new Pacer();
  let inflater = new Inflater();
  let [read, written] = [0, 0];
  for (let ended = false; !ended;) {
    const piece = await takePiece(compressed);
    read += piece.length;
    ended = piece.length === 0;
    let intact = await (ended ? inflater.finish() : inflater.write(piece));
    await pacer.pause();
    const output = inflater.output.splice(0);
    if (!intact && startsWithBytes(piece, GZIP_MAGIC)) {
      inflater = new Inflater();
      intact = await inflater.write(piece);
      await pacer.pause();
    }
    for (const buffer of output) written += buffer.length;
    checkSize(read, written);
    yield* output;
    if (ended) compressed.throwIfFailed();
    if (!intact) throw new CorruptionError('The gzip data is damaged or cut off.');
  }
}
