import { formatCount } from '../model/text/strings';
import { formatQuantity } from '../model/text/units';

/** One line or record cannot be read; the rest of its file can. `id` is that of the diagnostic that it becomes. */
export class LineError extends Error {
  readonly id: string;
  /** From 1. */
  readonly column: number | undefined;

  constructor(id: string, message: string, column?: number) {
    // Nobody reads its stack, and taking one is nearly half the time of a file full of bad lines.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.id = id;
    this.column = column;
  }
}

/** The file cannot be read past this point; what came before is kept. */
export class CorruptionError extends Error {}

/** The file is refused: nothing of it is kept. */
export class FileError extends Error {
  readonly id: string;
  readonly line: number | undefined;

  constructor(id: string, message: string, line?: number) {
    super(message);
    this.id = id;
    this.line = line;
  }
}

export function tooLarge(what: string, limit: number, line?: number): FileError {
  return new FileError(
    'size-limit',
    `${what} is larger than the limit of ${formatQuantity(limit, 'bytes')}.`,
    line,
  );
}

export function pastLimit(limit: number, what: string): FileError {
  return new FileError(
    'count-limit',
    `With this file there would be more than ${formatCount(limit)} ${what}, which is the limit.`,
  );
}
