import {
  CUSTOM_BUCKETS_SCHEMA,
  MAX_SCHEMA,
  MIN_SCHEMA,
  NO_BUCKETS,
  type BucketCounts,
  type NativeHistogram,
} from '../../model/histogram/histogram';
import { LineError } from '../errors';

/** A run of consecutive buckets, `offset` buckets after the run before it. */
export interface BucketSpan {
  readonly offset: number;
  readonly length: number;
}

/** Schemas up to this are reserved for finer resolutions, which a reader reduces. */
const MAX_REDUCIBLE_SCHEMA = 52;

const invalid = (message: string) => new LineError('invalid-histogram', message);

export function bucketsFromSpans(spans: readonly BucketSpan[], counts: readonly number[]): BucketCounts {
  const covered = spans.reduce((sum, { length }) => sum + length, 0);
  if (covered !== counts.length) {
    throw invalid(`The histogram's spans cover ${covered} buckets, but it has ${counts.length}.`);
  }
  if (spans.some(({ offset }, i) => i > 0 && offset < 0)) {
    throw invalid("Only a histogram's first span may have a negative offset.");
  }
  if (covered === 0) return NO_BUCKETS;
  const indexes: number[] = [];
  let index = 0;
  for (const { offset, length } of spans) {
    index += offset;
    for (let i = 0; i < length; i++) indexes.push(index++);
  }
  return { indexes, counts };
}

export function spansOf({ indexes }: BucketCounts): BucketSpan[] {
  const spans: { offset: number; length: number }[] = [];
  indexes.forEach((index, i) => {
    const offset = i === 0 ? index : index - indexes[i - 1] - 1;
    if (i === 0 || offset > 0) spans.push({ offset, length: 0 });
    spans[spans.length - 1].length++;
  });
  return spans;
}

export function runningTotals(deltas: readonly number[]): number[] {
  let total = 0;
  return deltas.map((delta) => (total += delta));
}

function merged({ indexes, counts }: BucketCounts, width: number): BucketCounts {
  const coarse = { indexes: [] as number[], counts: [] as number[] };
  indexes.forEach((fine, i) => {
    const index = Math.ceil(fine / width) || 0;
    if (coarse.indexes.at(-1) === index) coarse.counts[coarse.counts.length - 1] += counts[i];
    else {
      coarse.indexes.push(index);
      coarse.counts.push(counts[i]);
    }
  });
  return coarse;
}

function checkCustomBuckets({ customValues, positive, negative, zeroCount }: NativeHistogram): void {
  if (customValues.some((bound, i) => !(bound < (customValues[i + 1] ?? Infinity)))) {
    throw invalid("The histogram's custom bounds must ascend and end below +Inf.");
  }
  const outside = positive.indexes.some((index) => index < 0 || index > customValues.length);
  if (outside || negative.counts.length > 0 || zeroCount !== 0) {
    throw invalid('The histogram has buckets outside its custom bounds.');
  }
}

/** The histogram as Prometheus would store it. Throws a `LineError` for one that it would refuse. */
export function storable(histogram: NativeHistogram): NativeHistogram {
  const { schema, count, zeroCount, zeroThreshold, positive, negative } = histogram;
  if (
    [[count, zeroCount, zeroThreshold], positive.counts, negative.counts].some((all) =>
      all.some((n) => n < 0),
    )
  ) {
    throw invalid('The histogram has a negative count.');
  }
  if (schema === CUSTOM_BUCKETS_SCHEMA) {
    checkCustomBuckets(histogram);
    return histogram;
  }
  if (schema < MIN_SCHEMA || schema > MAX_REDUCIBLE_SCHEMA) {
    throw invalid(
      `A native histogram cannot have the schema (scale) ${schema}; the lowest is ${MIN_SCHEMA}.`,
    );
  }
  if (schema <= MAX_SCHEMA) return histogram;
  const width = 2 ** (schema - MAX_SCHEMA);
  return {
    ...histogram,
    schema: MAX_SCHEMA,
    positive: merged(positive, width),
    negative: merged(negative, width),
  };
}
