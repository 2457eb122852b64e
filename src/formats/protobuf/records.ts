import { formatCount } from '../../model/text/strings';
import type { ReadContext } from '../context';
import { LineError, CorruptionError, tooLarge } from '../errors';
import type { ByteStream } from '../input/byte-stream';
import { MAX_DOCUMENT_BYTES } from '../limits';
import { DELIMITED, WireReader } from './wire';

/** The longest tag and length that can come before a record. */
const MAX_PREFIX_LENGTH = 20;

interface Prefix {
  /** The field that the record is of, where it has a tag. */
  readonly field: number;
  readonly length: number;
}

/** Reads what comes before a record. It may step over a field that is none, and give a length of 0. */
export type Framing = (reader: WireReader) => Prefix;

export const LENGTH_DELIMITED: Framing = (reader) => ({ field: 0, length: reader.varint() });

/** The fields of one large message. */
export const FIELDS: Framing = (reader) => {
  const field = reader.tag();
  if (reader.wireType === DELIMITED) return { field, length: reader.varint() };
  reader.skip();
  return { field: 0, length: 0 };
};

export function atByte(offset: number): string {
  return `At byte ${formatCount(offset)}`;
}

function damagedAt(offset: number): CorruptionError {
  return new CorruptionError(`${atByte(offset)}: the protobuf data is damaged or cut off.`);
}

interface RecordReader {
  readonly framing: Framing;
  /** May throw a `LineError`, which skips the record. */
  visit(record: Uint8Array, field: number, offset: number): void;
  readonly rejectsScrape?: boolean;
}

/** Streams the records of a file, so that it need not be in memory at once and one bad record loses no other. */
export async function readRecords(
  bytes: ByteStream,
  context: ReadContext,
  { framing, visit, rejectsScrape }: RecordReader,
): Promise<void> {
  for (let offset = 0; ;) {
    const reader = new WireReader(await bytes.peek(MAX_PREFIX_LENGTH));
    if (reader.done) return bytes.throwIfFailed();
    let prefix: Prefix;
    try {
      prefix = framing(reader);
    } catch (error) {
      bytes.throwIfFailed();
      throw error instanceof LineError ? damagedAt(offset) : error;
    }
    const size = reader.pbf.pos + prefix.length;
    const whole = await bytes.peek(Math.min(size, MAX_DOCUMENT_BYTES + 1));
    if (whole.length > MAX_DOCUMENT_BYTES) throw tooLarge('A protobuf message', MAX_DOCUMENT_BYTES);
    if (whole.length < size) {
      bytes.throwIfFailed();
      throw damagedAt(offset);
    }
    try {
      visit(whole.subarray(reader.pbf.pos), prefix.field, offset);
    } catch (error) {
      context.skip(error, { rejectsScrape }, atByte(offset));
    }
    bytes.skip(size);
    offset += size;
    if (context.pacer.due(size)) await context.pacer.pause();
  }
}
