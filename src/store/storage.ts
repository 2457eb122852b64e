import type { NativeHistogram } from '../model/histogram/histogram';
import type { Labels } from '../model/labels/labels';
import type { Matcher } from '../model/labels/matchers';
import type { MetadataByFamily, SeriesExemplars } from '../model/metadata';
import type { Pacer } from '../model/pacer';
import type { HistogramColumn, SeriesStatistics } from '../model/results';
import type { TimeRange } from '../model/time/time';

export type SampleValue = number | NativeHistogram;

/** A series' samples in time order. Only the first `length` of each column count, and those never change. */
export interface Samples {
  readonly length: number;
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly histograms?: HistogramColumn;
  /** 0 where a sample has none, as in Prometheus. */
  readonly startTimes?: readonly number[];
  /** Ascending. Stale markers are kept apart from samples because only instant selectors see them. */
  readonly staleTimes?: readonly number[];
}

export function valueAt(samples: Pick<Samples, 'values' | 'histograms'>, index: number): SampleValue {
  return samples.histograms?.[index] ?? samples.values[index];
}

/** On whose behalf a storage works. */
export interface ReadOptions {
  readonly pacer: Pacer;
  readonly signal?: AbortSignal;
  /** Puts a warning on the answer: of damage that the read touched, say. */
  readonly warn?: (message: string) => void;
  /** For a listing: no sample will be loaded, and a stale marker alone is no reason to select a series. */
  readonly labelsOnly?: boolean;
}

/** The samples of some series: an array, or something that decodes each only when it is asked for. */
export type Batch = Pick<readonly Samples[], 'length' | 'at'>;

/** Series whose labels are known and whose samples need not be in memory yet. */
export interface SeriesSet {
  /** No label set twice. */
  readonly series: readonly { readonly labels: Labels }[];
  /** About how many samples they have in the range, so that a query can be refused before any is loaded. */
  readonly sampleCount: number;
  /**
   * The samples of the series at these indexes, in this order, in batches of a size that the storage chooses. They
   * cover the range and may go beyond it. The reader lets go of each batch, and may stop at any without notice.
   */
  load(indexes: readonly number[]): AsyncIterable<Batch>;
}

/** Where series are kept. A read that fails rejects with a `QueryError` that names the cause. */
export interface Storage {
  /** From the first sample to the last. */
  readonly span: TimeRange | undefined;
  readonly families: MetadataByFamily;
  /** The usual time between a series' samples. Undefined means that no series has two. */
  sampleInterval(options: ReadOptions): Promise<number | undefined>;
  /**
   * The series that every matcher accepts and that have a sample or a stale marker in the range, ends included. Where
   * an index cannot tell, some may turn out to have none.
   */
  select(matchers: readonly Matcher[], range: TimeRange, options: ReadOptions): Promise<SeriesSet>;
  /** For the matching series that have some in the range, in time order. */
  exemplars?(
    matchers: readonly Matcher[],
    range: TimeRange,
    options: ReadOptions,
  ): Promise<SeriesExemplars[]>;
  /** For an index that can count faster than it can list every series. */
  statistics?(limit: number, options: ReadOptions): Promise<SeriesStatistics>;
}

export const ALL_TIME: TimeRange = { start: -Infinity, end: Infinity };

/** Goes forward through what `SeriesSet.load` gives, holding one batch at most. */
export class SampleReader {
  private readonly batches: AsyncIterator<Batch>;
  private batch: Batch = [];
  private end = 0;

  constructor(set: SeriesSet, indexes: readonly number[]) {
    this.batches = set.load(indexes)[Symbol.asyncIterator]();
  }

  /** Read each position once, in order. Given a promise, wait for it and call again. */
  read(position: number): Samples | Promise<void> {
    if (position >= this.end) return this.loadBatch();
    const samples = this.batch.at(position - this.end + this.batch.length) as Samples;
    if (position === this.end - 1) this.batch = [];
    return samples;
  }

  private async loadBatch(): Promise<void> {
    const next = await this.batches.next();
    if (next.done) throw new RangeError('A storage loaded fewer series than it was asked for.');
    this.batch = next.value;
    this.end += next.value.length;
  }
}
