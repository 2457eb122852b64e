import { md5 } from '@noble/hashes/legacy.js';

// Making a hasher and its buffers costs several times what hashing a label does, so one of each is reused.
const encoder = new TextEncoder();
const blank = md5.create();
const hasher = md5.create();
const bytes = new Uint8Array(1024);
const digest = new Uint8Array(md5.outputLen);
const digestView = new DataView(digest.buffer);

function encode(value: string): Uint8Array {
  const { read, written } = encoder.encodeInto(value, bytes);
  return read === value.length ? bytes.subarray(0, written) : encoder.encode(value);
}

/** What `hashmod` divides: the last eight bytes of the value's MD5 sum, as a number. */
export function hashOf(value: string): bigint {
  blank._cloneInto(hasher).update(encode(value)).digestInto(digest);
  return digestView.getBigUint64(8);
}
