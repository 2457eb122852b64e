import { uncompress } from 'snappyjs';
import { varintAt } from '../detect-binary';
import { CorruptionError, tooLarge } from '../errors';
import { MAX_DOCUMENT_BYTES, MAX_BYTES } from '../limits';

const [LITERAL, SHORT_COPY, COPY] = [0, 1, 2];
/** From this length on, a literal's tag says how many bytes its real length takes. */
const LONG_LITERAL = 60;

function damaged(): CorruptionError {
  return new CorruptionError(
    'This is not a whole remote-write request: its snappy data is damaged or cut off.',
  );
}

/** Where the first request ends. `snappyjs` does not say: it pads a short one, and drops what follows a whole one. */
function requestEnd(compressed: Uint8Array): number {
  const header = varintAt(compressed, 0);
  if (!header) throw damaged();
  let { value: missing, end: at } = header;
  while (missing > 0 && at < compressed.length) {
    const tag = compressed[at++];
    const [kind, size] = [tag & 3, tag >> 2];
    if (kind === LITERAL) {
      const extra = compressed.subarray(at, (at += Math.max(0, size - LONG_LITERAL + 1)));
      const length =
        1 + (size < LONG_LITERAL ? size : extra.reduceRight((high, byte) => high * 256 + byte, 0));
      at += length;
      missing -= length;
    } else {
      at += kind === SHORT_COPY ? 1 : kind === COPY ? 2 : 4;
      missing -= kind === SHORT_COPY ? (size & 7) + 4 : size + 1;
    }
  }
  if (missing !== 0 || at > compressed.length) throw damaged();
  if (header.value > MAX_DOCUMENT_BYTES)
    throw tooLarge('Unpacked, the remote-write request', MAX_DOCUMENT_BYTES);
  return at;
}

function decompress(compressed: Uint8Array): Uint8Array {
  try {
    return uncompress(compressed);
  } catch {
    throw damaged();
  }
}

/** Decompresses a request's body, or each of several that were appended to one file. */
export function* decompressRequests(compressed: Uint8Array): Generator<Uint8Array> {
  let total = 0;
  for (let rest = compressed; rest.length > 0;) {
    const end = requestEnd(rest);
    const request = decompress(rest.subarray(0, end));
    if ((total += request.length) > MAX_BYTES) throw tooLarge('Unpacked, the file', MAX_BYTES);
    yield request;
    rest = rest.subarray(end);
  }
}
