/** The schema of a histogram whose bounds are listed in `customValues`. */
export const CUSTOM_BUCKETS_SCHEMA = -53;
export const MIN_SCHEMA = -4;
export const MAX_SCHEMA = 8;

/** In the order of their numbers in remote write. */
export const RESET_HINTS = ['unknown', 'reset', 'not_reset', 'gauge'] as const;

/** What a sample says about a counter reset since the one before it. */
export type ResetHint = (typeof RESET_HINTS)[number];

/**
 * One side of a histogram, sparse: `counts[i]` is the count (not cumulative, not a delta) of bucket `indexes[i]`.
 * Indexes ascend. Samples with one layout should share one `indexes` array, which makes arithmetic on them quick.
 */
export interface BucketCounts {
  readonly indexes: readonly number[];
  readonly counts: readonly number[];
}

export const NO_BUCKETS: BucketCounts = { indexes: [], counts: [] };

/**
 * An immutable native histogram.
 *
 * With an exponential schema, positive bucket `i` is (base^(i-1), base^i] for base 2^(2^-schema), and negative
 * bucket `i` is its mirror image. With custom buckets, positive bucket `i` is (customValues[i-1], customValues[i]];
 * bucket 0 starts at -Inf, and bucket `customValues.length` ends at +Inf.
 */
export interface NativeHistogram {
  readonly schema: number;
  /** May exceed the buckets' total by the number of NaN observations. */
  readonly count: number;
  readonly sum: number;
  readonly zeroThreshold: number;
  readonly zeroCount: number;
  readonly positive: BucketCounts;
  readonly negative: BucketCounts;
  /** Empty unless the schema is `CUSTOM_BUCKETS_SCHEMA`. */
  readonly customValues: readonly number[];
  readonly resetHint: ResetHint;
}

export const EMPTY_HISTOGRAM: NativeHistogram = {
  schema: 0,
  count: 0,
  sum: 0,
  zeroThreshold: 0,
  zeroCount: 0,
  positive: NO_BUCKETS,
  negative: NO_BUCKETS,
  customValues: [],
  resetHint: 'unknown',
};

export function hasCustomBuckets(histogram: NativeHistogram): boolean {
  return histogram.schema === CUSTOM_BUCKETS_SCHEMA;
}
