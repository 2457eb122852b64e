import type { FormatName } from './names';

/** Something to read: a file, standard input, pasted text or a live scrape. */
export interface FileInput {
  readonly name: string;
  /** Called only once, unless `size` is given. */
  bytes(): AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;
  /** In bytes. Where it is known, a file past the limit is refused unread. */
  readonly size?: number;
  readonly modified?: number;
  /** Overrides detection, and the options' format. */
  readonly format?: FormatName;
  /** Its `instance` label where files are different targets; by default it comes from the name. */
  readonly instance?: string;
  /** Makes it exactly one scrape, whose samples without a timestamp are at this time. */
  readonly time?: number;
}

/** Whatever is left out is worked out from the files, and their reports say what was assumed. */
export interface LoadOptions {
  /** Naming a text format also makes every violation of its specification an error. */
  readonly format?: FormatName;
  /** Between scrapes that have no times of their own, and between the points of bare series notation. */
  readonly interval?: number;
  /** Spaces files by the interval even where their names or modification times tell their times. */
  readonly ignoreFileTimes?: boolean;
  /** Of the timestamps in text expositions. */
  readonly timestampUnit?: 'seconds' | 'milliseconds';
  /** Whether several files are scrapes of one target over time, or different targets. */
  readonly relation?: 'scrapes' | 'targets';
  /** Turns classic histograms into native ones with custom buckets. */
  readonly convertClassic?: boolean;
  /** Leaves OTLP's metric and attribute names as they are: no underscores, no suffixes. */
  readonly keepOtlpNames?: boolean;
  /** The OTLP resource attributes that become labels of every series. */
  readonly promoteAttributes?: readonly string[];
  /** Adds OTLP's instrumentation scope as `otel_scope_…` labels. */
  readonly promoteScope?: boolean;
}

interface Progress {
  /** The name of the file being read. */
  readonly file: string;
  /** Bytes read of all files so far, before decompression. */
  readonly bytes: number;
}

export interface LoadControl {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}
