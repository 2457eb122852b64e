import { parseFloatText } from '../../model/text/numbers';
import { LineError } from '../errors';
import { wrongJson, type ProtoType } from './schema';
import { DELIMITED, FIXED64, VARINT, type WireReader } from './wire';

/** The one NaN that Prometheus uses to say that a series has ended. */
export const STALE_BITS = 0x7ff0000000000002n;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function decodeString(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw new LineError('not-utf8', 'A string is not valid UTF-8.');
  }
}

/** JSON writes 64-bit integers, NaN and the infinities as strings. */
function numberFromJson(json: unknown): number {
  const value = typeof json === 'string' ? parseFloatText(json) : json;
  if (typeof value !== 'number') throw wrongJson('a number', json);
  return value;
}

function integerFromJson(json: unknown): number {
  const value = numberFromJson(json);
  if (!Number.isInteger(value)) throw wrongJson('a whole number', json);
  return value;
}

function numeric(
  wireType: number,
  read: (reader: WireReader) => number,
  fromJson = integerFromJson,
): ProtoType<number> {
  return { wireType, empty: 0, read, fromJson };
}

export const uint = numeric(VARINT, (reader) => reader.varint());
export const int = numeric(VARINT, (reader) => reader.varint(true));
export const sint = numeric(VARINT, (reader) => {
  const zigzag = reader.varint();
  return zigzag % 2 === 1 ? -(zigzag + 1) / 2 : zigzag / 2;
});
export const double = numeric(
  FIXED64,
  (reader) => reader.pbf.dataView.getFloat64(reader.advance(8), true),
  numberFromJson,
);
export const fixed64 = numeric(FIXED64, (reader) =>
  Number(reader.pbf.dataView.getBigUint64(reader.advance(8), true)),
);
export const sfixed64 = numeric(FIXED64, (reader) =>
  Number(reader.pbf.dataView.getBigInt64(reader.advance(8), true)),
);

/** Nanoseconds, read as whole milliseconds. They are divided first, since a float cannot hold them. */
export const nanoseconds = numeric(
  FIXED64,
  (reader) => Number(reader.pbf.dataView.getBigUint64(reader.advance(8), true) / 1_000_000n),
  (json) =>
    typeof json === 'string' && /^\d+$/.test(json)
      ? Number(json.slice(0, -6))
      : Math.floor(Math.round(integerFromJson(json) / 1e3) / 1e3),
);

export const doubleOrStale: ProtoType<number | 'stale'> = {
  ...double,
  read(reader) {
    const value = double.read(reader);
    const { dataView, pos } = reader.pbf;
    return Number.isNaN(value) && dataView.getBigUint64(pos - 8, true) === STALE_BITS ? 'stale' : value;
  },
};

/** `names` are the ends of the values' names, in order from 0; JSON may give either. */
export function enumeration(...names: string[]): ProtoType<number> {
  return numeric(VARINT, int.read, (json) => {
    const named =
      typeof json === 'string' ? names.findIndex((name) => json.toUpperCase().endsWith(name)) : -1;
    return named < 0 ? integerFromJson(json) : named;
  });
}

export const bool: ProtoType<boolean> = {
  wireType: VARINT,
  empty: false,
  read: (reader) => reader.varint() !== 0,
  fromJson(json) {
    if (typeof json !== 'boolean') throw wrongJson('true or false', json);
    return json;
  },
};

export const string: ProtoType<string> = {
  wireType: DELIMITED,
  empty: '',
  read: (reader) => decodeString(reader.bytes()),
  fromJson(json) {
    if (typeof json !== 'string') throw wrongJson('a string', json);
    // JSON can spell half a character, which no label may hold.
    return json.replace(/\p{Surrogate}/gu, '\ufffd');
  },
};
