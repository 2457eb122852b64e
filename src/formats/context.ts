import type { Pacer } from '../model/pacer';
import { formatCount } from '../model/text/strings';
import type { Batch } from './batch';
import { LineError, FileError } from './errors';
import type { ByteStream } from './input/byte-stream';
import { MAX_ERRORS } from './limits';
import type { FormatName } from './names';
import type { FileInput, LoadOptions } from './options';
import { DiagnosticLog, type Position } from './diagnostics';
import type { Guess } from './report';

/** Work that spans files, which a reader puts off until all of them are read and each has its target. */
export interface SecondPass {
  readonly kind: string;
  /** How many samples it has yet to add to its own file's batch. */
  readonly pending: number;
  /** Called once, on one of the passes of a kind and a target, with all of them in the files' order. */
  run(passes: readonly this[]): Promise<void>;
}

/** One file while it is being read: where a reader puts what it finds. */
export class ReadContext {
  readonly input: FileInput;
  readonly options: LoadOptions;
  readonly batch: Batch;
  readonly pacer: Pacer;
  readonly diagnostics = new DiagnosticLog();
  readonly notes = new Set<string>();
  readonly guesses = new Set<Guess>();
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
  secondPass: SecondPass | undefined = undefined;

  constructor(input: FileInput, options: LoadOptions, batch: Batch, pacer: Pacer) {
    this.input = input;
    this.options = options;
    this.batch = batch;
    this.pacer = pacer;
    this.namedFormat = input.format ?? options.format;
    this.format = this.namedFormat;
  }

  /** Whether it has no samples, nor any to come. */
  get isEmpty(): boolean {
    return this.batch.length === 0 && !this.secondPass?.pending;
  }

  /** Says where its times came from. */
  noteTimes(note: string): void {
    this.notes.add((this.timeNote = note));
  }

  /** Reports a `LineError` so that reading can go on, and throws anything else again. */
  skip(error: unknown, place: Position = {}, subject?: string): void {
    if (!(error instanceof LineError)) throw error;
    const message = subject === undefined ? error.message : `${subject}: ${error.message}`;
    this.diagnostics.error(error.id, message, { ...place, column: error.column ?? place.column });
    if (this.diagnostics.counts.error > Math.max(MAX_ERRORS, this.batch.length)) {
      const limit = formatCount(MAX_ERRORS);
      throw new FileError(
        'too-many-errors',
        `Most of this file cannot be read; reading stopped after ${limit} errors.`,
      );
    }
  }
}

export type Reader = (bytes: ByteStream, context: ReadContext) => Promise<void>;
