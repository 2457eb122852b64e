import { sameNumbers } from '../model/histogram/equality';
import type { BucketCounts, NativeHistogram, ResetHint } from '../model/histogram/histogram';
import { sameLayout } from '../model/histogram/layout';
import { countsShowReset } from '../model/histogram/reset';
import { valueAt, type Samples, type SampleValue } from './storage';

/** Fewer floats are copied sooner one by one than through views. */
const MIN_BULK_COPY = 16;

/** Short columns double. Longer ones grow by an eighth, so that a float never takes more than 18 bytes. */
function grownCapacity(capacity: number): number {
  return capacity < 32 ? capacity * 2 : capacity + (capacity >> 3);
}

function sharingIndexes(buckets: BucketCounts, { indexes }: BucketCounts): BucketCounts {
  const shareable = buckets.indexes !== indexes && sameNumbers(buckets.indexes, indexes);
  return shareable ? { indexes, counts: buckets.counts } : buckets;
}

/**
 * As Prometheus's storage does, this says "not a reset" only where it has checked, and otherwise leaves the question
 * to the reader. So `rate()` need not compare most samples, and a hint cannot be wrong after a late sample.
 */
function storedHint(histogram: NativeHistogram, previous: NativeHistogram | undefined): ResetHint {
  if (histogram.resetHint === 'gauge') return 'gauge';
  if (!previous || previous.resetHint === 'gauge' || histogram.resetHint === 'reset') return 'unknown';
  return sameLayout(previous, histogram) && !countsShowReset(previous, histogram) ? 'not_reset' : 'unknown';
}

/** Shared layouts save memory and make arithmetic quick; so does giving every stored histogram one shape. */
function storedForm(histogram: NativeHistogram, before: NativeHistogram | undefined): NativeHistogram {
  const { customValues } = histogram;
  const previous = before ?? histogram;
  return {
    schema: histogram.schema,
    count: histogram.count,
    sum: histogram.sum,
    zeroThreshold: histogram.zeroThreshold,
    zeroCount: histogram.zeroCount,
    positive: sharingIndexes(histogram.positive, previous.positive),
    negative: sharingIndexes(histogram.negative, previous.negative),
    customValues: sameNumbers(customValues, previous.customValues) ? previous.customValues : customValues,
    resetHint: storedHint(histogram, before),
  };
}

/** Samples that are only ever appended to, so that a running query can keep reading them. */
export class Columns implements Samples {
  length = 0;
  times: Float64Array;
  values: Float64Array;
  histograms: (NativeHistogram | undefined)[] | undefined = undefined;
  startTimes: number[] | undefined = undefined;
  staleTimes: readonly number[] | undefined = undefined;

  constructor(capacity: number) {
    this.times = new Float64Array(capacity);
    this.values = new Float64Array(capacity);
  }

  push(time: number, value: SampleValue, startTime: number): void {
    const at = this.length;
    if (at === this.times.length) this.grow();
    this.times[at] = time;
    if (typeof value === 'number') {
      this.values[at] = value;
      this.histograms?.push(undefined);
    } else {
      this.histograms ??= Array.from({ length: at }, () => undefined);
      this.histograms.push(storedForm(value, this.histograms.at(-1)));
    }
    if (startTime !== 0) this.startTimes ??= Array.from({ length: at }, () => 0);
    this.startTimes?.push(startTime);
    this.length++;
  }

  /** The samples from `from` up to but not including `to`. */
  pushFrom(source: Samples, from: number, to: number): void {
    const plain = !(source.histograms || source.startTimes || this.histograms || this.startTimes);
    if (plain && to - from >= MIN_BULK_COPY && this.length + to - from <= this.times.length) {
      this.times.set(source.times.subarray(from, to), this.length);
      this.values.set(source.values.subarray(from, to), this.length);
      this.length += to - from;
      return;
    }
    for (let i = from; i < to; i++)
      this.push(source.times[i], valueAt(source, i), source.startTimes?.[i] ?? 0);
  }

  private grow(): void {
    const capacity = grownCapacity(Math.max(this.length, 1));
    const both = new Float64Array(2 * capacity);
    both.set(this.times);
    both.set(this.values, capacity);
    this.times = both.subarray(0, capacity);
    this.values = both.subarray(capacity);
  }
}
