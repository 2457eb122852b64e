import {
  CUSTOM_BUCKETS_SCHEMA,
  EMPTY_HISTOGRAM,
  type BucketCounts,
  type NativeHistogram,
} from '../../model/histogram/histogram';

/** The default bounds of Prometheus's client libraries. */
export const BOUNDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

const SCHEMA = 3;
/** The index of the bucket that holds 2^-12 seconds, well below the quickest request. */
const MIN_INDEX = -12 * 2 ** SCHEMA;

/** Counts that grow, of which each scrape takes a sparse copy. */
class Tally {
  readonly counts: number[];
  private readonly firstIndex: number;
  private indexes: readonly number[] = [];

  constructor(firstIndex: number, size: number) {
    this.firstIndex = firstIndex;
    this.counts = new Array<number>(size).fill(0);
  }

  add(index: number): void {
    if (this.counts[index - this.firstIndex]++ > 0) return;
    this.indexes = [...this.indexes, index].sort((a, b) => a - b);
  }

  snapshot(): BucketCounts {
    return {
      indexes: this.indexes,
      counts: this.indexes.map((index) => this.counts[index - this.firstIndex]),
    };
  }
}

/** The position in `BOUNDS` of the bucket that holds a latency; past the last for `+Inf`. */
export function classicBucket(seconds: number): number {
  let bucket = 0;
  while (bucket < BOUNDS.length && seconds > BOUNDS[bucket]) bucket++;
  return bucket;
}

/** The same observations in all three kinds of histogram. */
export class LatencyHistograms {
  count = 0;
  sum = 0;
  private readonly bounded = new Tally(0, BOUNDS.length + 1);
  private readonly exponential = new Tally(MIN_INDEX, -2 * MIN_INDEX);

  observe(seconds: number): void {
    this.count++;
    this.sum += seconds;
    this.bounded.add(classicBucket(seconds));
    this.exponential.add(Math.ceil(Math.log2(seconds) * 2 ** SCHEMA));
  }

  /** Cumulative, for each of `BOUNDS` and then `+Inf`. */
  classic(): number[] {
    let total = 0;
    return this.bounded.counts.map((count) => (total += count));
  }

  native(): NativeHistogram {
    const { count, sum } = this;
    return { ...EMPTY_HISTOGRAM, schema: SCHEMA, count, sum, positive: this.exponential.snapshot() };
  }

  custom(): NativeHistogram {
    const { count, sum } = this;
    const positive = this.bounded.snapshot();
    return { ...EMPTY_HISTOGRAM, schema: CUSTOM_BUCKETS_SCHEMA, customValues: BOUNDS, count, sum, positive };
  }
}
