import { isRecord } from '../../model/collections';
import { quoteBriefly } from '../cursor';
import { LineError } from '../errors';
import { DELIMITED, WireReader } from './wire';

/** How a protobuf type is read from the wire, and from protobuf's JSON mapping. */
export interface ProtoType<Value> {
  readonly wireType: number | undefined;
  /** What an absent field means. */
  readonly empty: Value;
  /** `earlier` is the field's value so far, which a repeated field adds to. */
  read(reader: WireReader, earlier?: Value): Value;
  fromJson(json: unknown, depth: number): Value;
}

export type ValueOf<Type> = Type extends ProtoType<infer Value> ? Value : never;

type Fields = Readonly<Record<string, readonly [number: number, type: ProtoType<unknown>]>>;

type MessageOf<Of extends Fields> = { readonly [Name in keyof Of]: ValueOf<Of[Name][1]> };

const MAX_NESTING = 64;

/** Learns the name of its field on the way out: a request is often one long line, where a column says nothing. */
class WrongJson extends LineError {}

export function wrongJson(expected: string, json: unknown): LineError {
  const found =
    typeof json === 'object' ? (Array.isArray(json) ? 'a list' : 'an object') : quoteBriefly(String(json));
  return new WrongJson('wrong-type', `Expected ${expected}, but found ${found}.`);
}

function checkDepth(depth: number): void {
  if (depth > MAX_NESTING) throw new LineError('nesting-limit', 'The values are nested too deeply.');
}

function readAs<Value>(type: ProtoType<Value>, reader: WireReader, earlier?: Value): Value {
  if ((type.wireType ?? reader.wireType) !== reader.wireType)
    throw new LineError('wrong-type', 'A protobuf field has the wrong type.');
  return type.read(reader, earlier);
}

function readJsonField(name: string, type: ProtoType<unknown>, json: unknown, depth: number): unknown {
  try {
    return type.fromJson(json, depth);
  } catch (error) {
    throw error instanceof WrongJson ? new LineError(error.id, `In "${name}": ${error.message}`) : error;
  }
}

export function optional<Value>(type: ProtoType<Value>): ProtoType<Value | undefined> {
  return { ...type, empty: undefined };
}

export function repeated<Item>(type: ProtoType<Item>): ProtoType<readonly Item[]> {
  const empty: readonly Item[] = [];
  return {
    wireType: undefined,
    empty,
    read(reader, earlier = empty) {
      const items = earlier === empty ? [] : (earlier as Item[]);
      if (reader.wireType !== DELIMITED || type.wireType === DELIMITED) items.push(readAs(type, reader));
      else {
        reader.within(() => {
          while (!reader.done) items.push(type.read(reader));
        });
      }
      return items;
    },
    fromJson(json, depth) {
      if (!Array.isArray(json)) throw wrongJson('a list', json);
      return json.map((item) => type.fromJson(item, depth));
    },
  };
}

/** For a message that holds itself. */
export function recursive<Value>(get: () => ProtoType<Value>): ProtoType<Value | undefined> {
  return {
    wireType: DELIMITED,
    empty: undefined,
    read: (reader) => get().read(reader),
    fromJson: (json, depth) => get().fromJson(json, depth),
  };
}

interface MessageType<Value> extends ProtoType<Value> {
  /** Reads a message that has no length before it. */
  decode(bytes: Uint8Array): Value;
}

/** Fields are named as in protobuf's JSON mapping; their snake-case names are read too. */
export function message<const Of extends Fields>(fields: Of): MessageType<MessageOf<Of>> {
  const list = Object.entries(fields).map(([name, [number, type]]) => {
    return { name, number, type, snakeName: name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) };
  });
  const byNumber = new Map(list.map((field) => [field.number, field]));
  const empty: Record<string, unknown> = Object.fromEntries(list.map(({ name, type }) => [name, type.empty]));

  function readFields(reader: WireReader): MessageOf<Of> {
    checkDepth(++reader.depth);
    const value = { ...empty };
    while (!reader.done) {
      const field = byNumber.get(reader.tag());
      if (field) value[field.name] = readAs(field.type, reader, value[field.name]);
      else reader.skip();
    }
    reader.depth--;
    return value as MessageOf<Of>;
  }

  return {
    wireType: DELIMITED,
    empty: empty as MessageOf<Of>,
    read: (reader) => reader.within(() => readFields(reader)),
    decode: (bytes) => readFields(new WireReader(bytes)),
    fromJson(json, depth) {
      checkDepth(depth);
      if (!isRecord(json)) throw wrongJson('an object', json);
      const value = { ...empty };
      for (const { name, snakeName, type } of list) {
        const field = json[name] ?? json[snakeName] ?? null;
        if (field !== null) value[name] = readJsonField(name, type, field, depth + 1);
      }
      return value as MessageOf<Of>;
    },
  };
}
