import type { Pacer } from '../model/pacer';
import { formatCount } from '../model/text/strings';
import type { Batch } from './batch';
import { LineError, Refusal } from './errors';
import type { ByteStream } from './input/byte-stream';
import { MAX_ERRORS } from './limits';
import type { FormatName } from './names';
import type { FileInput, LoadOptions } from './options';
import type { Point } from './otlp/deltas';
import type { Origin } from './otlp/origins';
import { ProblemLog, type Place } from './problems';
import type { Guess } from './report';

/** One file while it is being read: where a reader puts what it finds. */
export class Reading {
  readonly input: FileInput;
  readonly options: LoadOptions;
  readonly batch: Batch;
  readonly pacer: Pacer;
  readonly problems = new ProblemLog();
  readonly notes = new Set<string>();
  readonly guesses = new Set<Guess>();
  /** Changes since the point before, which become samples once those of all files are in time order. */
  readonly deltas: Point[] = [];
  /** The OTLP resources that its series came from, by the key of their attributes. */
  readonly origins = new Map<string, Origin>();
  /** The samples before which a scrape certainly ended, and those that follow HELP or TYPE lines. Both ascend. */
  readonly scrapeEnds: number[] = [];
  readonly familyStarts: number[] = [];
  /** The format that was asked for by name. */
  readonly namedFormat: FormatName | undefined;
  format: FormatName | undefined;
  /** The number of the line that the reader's bytes start on. */
  firstLine = 1;
  /** Whether saving is known to have changed its bytes, so that its line endings are not the target's. */
  rewritten = false;
  /** Whether its times count from zero instead of naming real moments. */
  relativeTimes = false;
  instance: string | undefined = undefined;
  timeNote: string | undefined = undefined;

  constructor(input: FileInput, options: LoadOptions, batch: Batch, pacer: Pacer) {
    this.input = input;
    this.options = options;
    this.batch = batch;
    this.pacer = pacer;
    this.namedFormat = input.format ?? options.format;
    this.format = this.namedFormat;
  }

  /** Says where its times came from. */
  noteTimes(note: string): void {
    this.notes.add((this.timeNote = note));
  }

  /** Reports a `LineError` so that reading can go on, and throws anything else again. */
  skip(error: unknown, place: Place = {}, subject?: string): void {
    if (!(error instanceof LineError)) throw error;
    const message = subject === undefined ? error.message : `${subject}: ${error.message}`;
    this.problems.error(message, { ...place, column: error.column ?? place.column });
    if (this.problems.counts.error > Math.max(MAX_ERRORS, this.batch.length)) {
      const most = formatCount(MAX_ERRORS);
      throw new Refusal(`Most of this file cannot be read; reading stopped after ${most} errors.`);
    }
  }
}

export type Reader = (bytes: ByteStream, reading: Reading) => Promise<void>;
