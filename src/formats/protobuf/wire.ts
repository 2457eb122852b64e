import { PbfReader } from 'pbf';
import { LineError } from '../errors';

export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
const FIXED32 = 5;

const invalid = (message: string) => new LineError('invalid-protobuf', message);

/** `pbf` trusts its input. This checks every length, so that damage is an error instead of a wrong number. */
export class WireReader {
  readonly pbf: PbfReader;
  /** Of the message being read. */
  end: number;
  /** Of the field whose tag was read last. */
  wireType = 0;
  depth = 0;

  constructor(bytes: Uint8Array) {
    this.pbf = new PbfReader(bytes);
    this.end = bytes.length;
  }

  get done(): boolean {
    return this.pbf.pos >= this.end;
  }

  /** Returns the field's number. */
  tag(): number {
    const tag = this.varint();
    if (tag < 8 || tag > 0xffffffff) throw invalid('A protobuf field has an impossible number.');
    this.wireType = tag & 7;
    return tag >>> 3;
  }

  varint(signed = false): number {
    const { buf, pos } = this.pbf;
    let length = 1;
    while (buf[pos + length - 1] >= 0x80) length++;
    if (length > 10) throw invalid('A protobuf number is too long.');
    this.need(length);
    return this.pbf.readVarint(signed);
  }

  /** Reads the length of a delimited field. */
  length(): number {
    return this.need(this.varint());
  }

  /** Steps over bytes, and returns where they start. */
  advance(length: number): number {
    const start = this.pbf.pos;
    this.pbf.pos += this.need(length);
    return start;
  }

  bytes(): Uint8Array {
    const start = this.advance(this.length());
    return this.pbf.buf.subarray(start, this.pbf.pos);
  }

  skip(): void {
    if (this.wireType === VARINT) this.varint();
    else if (this.wireType === DELIMITED) this.advance(this.length());
    else if (this.wireType === FIXED64) this.advance(8);
    else if (this.wireType === FIXED32) this.advance(4);
    else throw invalid('A protobuf field has an unknown type.');
  }

  /** Reads the inside of a delimited field. */
  within<Value>(read: () => Value): Value {
    const outer = this.end;
    this.end = this.length() + this.pbf.pos;
    const value = read();
    this.end = outer;
    return value;
  }

  private need(length: number): number {
    if (this.pbf.pos + length > this.end) throw invalid('A protobuf field runs past the end of its message.');
    return length;
  }
}
