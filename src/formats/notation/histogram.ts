import type { BucketCounts, NativeHistogram, ResetHint } from '../../model/histogram/histogram';
import type { Cursor } from '../cursor';
import { readNumber } from './number';

export interface HistogramPoint {
  readonly type: 'histogram';
  readonly histogram: NativeHistogram;
  /** Whether `counter_reset_hint` was written out. */
  readonly hintGiven: boolean;
}

const HINTS: readonly ResetHint[] = ['unknown', 'reset', 'not_reset', 'gauge'];

function readInteger(cursor: Cursor): number {
  return Number(cursor.match(/[+-]?\d{1,9}(?![\d.])/y) ?? cursor.expected('a whole number'));
}

function readList(cursor: Cursor): number[] {
  const numbers: number[] = [];
  cursor.expect('[');
  for (cursor.skipBlanks(); !cursor.take(']'); cursor.skipBlanks()) {
    numbers.push(readNumber(cursor, 'a number or "]"'));
  }
  return numbers;
}

function readHint(cursor: Cursor): ResetHint {
  return HINTS.find((hint) => cursor.take(hint)) ?? cursor.expected(`one of ${HINTS.join(', ')}`);
}

const FIELDS = {
  schema: readInteger,
  sum: readNumber,
  count: readNumber,
  z_bucket: readNumber,
  z_bucket_w: readNumber,
  buckets: readList,
  offset: readInteger,
  n_buckets: readList,
  n_offset: readInteger,
  custom_values: readList,
  counter_reset_hint: readHint,
};

type Fields = { [Name in keyof typeof FIELDS]?: ReturnType<(typeof FIELDS)[Name]> };

function isField(name: string): name is keyof Fields {
  return Object.hasOwn(FIELDS, name);
}

function readFields(cursor: Cursor): Fields {
  const fields: Fields = {};
  cursor.expect('{{');
  for (cursor.skipBlanks(); !cursor.take('}}'); cursor.skipBlanks()) {
    const { at } = cursor;
    const name = cursor.match(/\w*/y) ?? '';
    if (!isField(name)) cursor.expected(`"}}" or one of ${Object.keys(FIELDS).join(', ')}`, at);
    if (name in fields) cursor.fail(`${name} is given twice.`, at);
    cursor.expect(':');
    cursor.skipBlanks();
    Object.assign(fields, { [name]: FIELDS[name](cursor) });
  }
  return fields;
}

function consecutive(counts: number[] = [], first = 0): BucketCounts {
  return { indexes: counts.map((_, i) => first + i), counts };
}

/** Reads `{{schema:1 count:3 buckets:[1 2]}}`. */
export function readHistogram(cursor: Cursor): HistogramPoint {
  const fields = readFields(cursor);
  const histogram: NativeHistogram = {
    schema: fields.schema ?? 0,
    count: fields.count ?? 0,
    sum: fields.sum ?? 0,
    zeroThreshold: fields.z_bucket_w ?? 0,
    zeroCount: fields.z_bucket ?? 0,
    positive: consecutive(fields.buckets, fields.offset),
    negative: consecutive(fields.n_buckets, fields.n_offset),
    customValues: fields.custom_values ?? [],
    resetHint: fields.counter_reset_hint ?? 'unknown',
  };
  return { type: 'histogram', histogram, hintGiven: fields.counter_reset_hint !== undefined };
}
