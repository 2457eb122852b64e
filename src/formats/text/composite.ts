import {
  EMPTY_HISTOGRAM,
  NO_BUCKETS,
  type BucketCounts,
  type NativeHistogram,
} from '../../model/histogram/histogram';
import type { MetricType } from '../../model/metadata';
import type { Cursor } from '../cursor';
import type { Composite } from '../histograms/expand';
import { bucketsFromSpans, storable } from '../histograms/spans';
import { readInnerNumber } from './tokens';

/** An OpenMetrics 2.0 value in braces. A histogram may have both kinds of buckets. */
export interface CompositeValue {
  readonly type: MetricType;
  readonly classic: Composite | undefined;
  readonly native: NativeHistogram | undefined;
}

function readInteger(cursor: Cursor, pattern = /[+-]?\d{1,10}/y): number {
  return Number(cursor.match(pattern) ?? cursor.expected('a whole number'));
}

function readField<Value>(cursor: Cursor, name: string, read: (cursor: Cursor) => Value): Value {
  cursor.expect(`${name}:`);
  return read(cursor);
}

function readList<Item>(cursor: Cursor, name: string, read: (cursor: Cursor) => Item): Item[] {
  cursor.expect(`,${name}:[`);
  const items: Item[] = [];
  while (!cursor.take(']')) {
    if (items.length > 0 && !cursor.take(',')) cursor.expected('"," or "]"');
    items.push(read(cursor));
  }
  return items;
}

function readSide(cursor: Cursor, side: string): BucketCounts {
  if (!cursor.sees(`,${side}_`)) return NO_BUCKETS;
  const spans = readList(cursor, `${side}_spans`, () => ({
    offset: readInteger(cursor),
    length: readField(cursor, '', () => readInteger(cursor, /\+?\d{1,10}/y)),
  }));
  return bucketsFromSpans(spans, readList(cursor, `${side}_buckets`, readInnerNumber));
}

function readNative(cursor: Cursor, count: number, sum: number, gauge: boolean): NativeHistogram {
  return storable({
    ...EMPTY_HISTOGRAM,
    count,
    sum,
    schema: readField(cursor, ',schema', readInteger),
    zeroThreshold: readField(cursor, ',zero_threshold', readInnerNumber),
    zeroCount: readField(cursor, ',zero_count', readInnerNumber),
    negative: readSide(cursor, 'negative'),
    positive: readSide(cursor, 'positive'),
    resetHint: gauge ? 'gauge' : 'unknown',
  });
}

function readParts(cursor: Cursor, name: string): { bound: number; value: number }[] {
  return readList(cursor, name, () => ({
    bound: readInnerNumber(cursor),
    value: readField(cursor, '', readInnerNumber),
  }));
}

/** Reads `{count:2,sum:1.5,bucket:[1:1,+Inf:2]}` and its kin. */
export function readComposite(cursor: Cursor): CompositeValue {
  cursor.expect('{');
  const gauge = cursor.sees('gcount');
  const count = readField(cursor, gauge ? 'gcount' : 'count', readInnerNumber);
  const sum = readField(cursor, gauge ? ',gsum' : ',sum', readInnerNumber);
  let value: CompositeValue;
  if (!gauge && cursor.sees(',quantile')) {
    const classic = { label: 'quantile', parts: readParts(cursor, 'quantile'), count, sum } as const;
    value = { type: 'summary', classic, native: undefined };
  } else {
    const native = cursor.sees(',schema') ? readNative(cursor, count, sum, gauge) : undefined;
    const parts = native && cursor.sees('}') ? undefined : readParts(cursor, 'bucket');
    const classic = parts && ({ label: 'le', parts, count, sum, gaugeSuffixes: gauge } as const);
    value = { type: gauge ? 'gaugehistogram' : 'histogram', classic, native };
  }
  cursor.expect('}');
  return value;
}
