import { startsWithBytes } from './input/byte-stream';
import type { FormatName } from './names';

/** The tag of a length-delimited protobuf field. */
const tag = (field: number) => (field << 3) | 2;

interface Varint {
  readonly value: number;
  readonly end: number;
}

/** Reads an unsigned number of up to 35 bits. */
export function varintAt(bytes: Uint8Array, at: number): Varint | undefined {
  let value = 0;
  for (let i = 0; i < 5 && at + i < bytes.length; i++) {
    value += (bytes[at + i] & 0x7f) * 128 ** i;
    if (bytes[at + i] < 0x80) return { value, end: at + i + 1 };
  }
  return undefined;
}

/** Goes down through nested fields that each come first in their message. Returns the innermost one's length. */
function descend(bytes: Uint8Array, at: number, ...fields: number[]): Varint | undefined {
  let inner: Varint | undefined = { value: Infinity, end: at };
  for (const field of fields) {
    const outer: Varint = inner;
    inner = bytes[outer.end] === tag(field) ? varintAt(bytes, outer.end + 1) : undefined;
    if (!inner || inner.end + inner.value > outer.end + outer.value) return undefined;
  }
  return inner;
}

/** Whether a field holds a name, and one of the given tags follows it. */
function isNameBefore(bytes: Uint8Array, field: Varint | undefined, tags: readonly number[]): boolean {
  if (!field || field.value === 0) return false;
  const end = field.end + field.value;
  return bytes.subarray(field.end, end).every((byte) => byte >= 0x20) && tags.includes(bytes[end]);
}

function isOtlp(bytes: Uint8Array, at: number): boolean {
  if (isNameBefore(bytes, descend(bytes, at, 1, 1, 1, 1), [tag(2)])) return true;
  // Without resource attributes, the scope's metrics follow at once.
  const resource = descend(bytes, at, 1, 1);
  const scopes = resource ? resource.end + resource.value : (descend(bytes, at, 1)?.end ?? -1);
  return (resource?.value ?? 0) <= 2 && [1, 2].some((field) => descend(bytes, scopes, 2, field));
}

/** The Collector's file exporter puts four bytes of length before each message. */
export function isLengthPrefixedOtlp(bytes: Uint8Array): boolean {
  return bytes[0] < 0x0a && isOtlp(bytes, 4);
}

/** Tells protobuf messages apart by how they begin. */
export function detectProtobuf(bytes: Uint8Array): FormatName | undefined {
  const afterLength = varintAt(bytes, 0)?.end ?? -1;
  if (isNameBefore(bytes, descend(bytes, afterLength, 1), [tag(2), 3 << 3, tag(4)])) return 'protobuf';
  if (isOtlp(bytes, 0) || isLengthPrefixedOtlp(bytes)) return 'otlp-protobuf';
  if (isNameBefore(bytes, descend(bytes, 0, 1, 1, 1), [tag(2)])) return 'remote-write1';
  // Version 1 may hold only metadata. Version 2's symbols start with the empty string, but may come after its series.
  if (bytes[descend(bytes, 0, 3)?.end ?? -1] === 1 << 3 || descend(bytes, 0, 3, 2)) return 'remote-write1';
  return startsWithBytes(bytes, [tag(4), 0]) || descend(bytes, 0, 5, 1) ? 'remote-write2' : undefined;
}

/** Snappy's block format has no mark: a length, then a literal, which here starts with a remote-write field. */
export function mayBeSnappy(bytes: Uint8Array): boolean {
  const length = varintAt(bytes, 0);
  if (!length || (bytes[length.end] & 3) !== 0) return false;
  const literal = length.end + 1 + Math.max(0, (bytes[length.end] >> 2) - 59);
  return [1, 3, 4, 5].some((field) => bytes[literal] === tag(field));
}

export function isBinary(firstBytes: Uint8Array): boolean {
  const [tab, carriageReturn, endOfFile, escape] = [0x09, 0x0d, 0x1a, 0x1b];
  return firstBytes
    .subarray(0, 512)
    .some(
      (byte) => byte < 0x20 && (byte < tab || byte > carriageReturn) && byte !== endOfFile && byte !== escape,
    );
}
