import { formatCount } from '../model/text/strings';
import { formatQuantity } from '../model/text/units';

/** One line or record cannot be read; the rest of its file can. */
export class LineError extends Error {
  /** From 1. */
  readonly column: number | undefined;

  constructor(message: string, column?: number) {
    super(message);
    this.column = column;
  }
}

/** The file cannot be read past this point; what came before is kept. */
export class Damage extends Error {}

/** Nothing of the file is kept. */
export class Refusal extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

export function tooLarge(what: string, limit: number, line?: number): Refusal {
  return new Refusal(`${what} is larger than the limit of ${formatQuantity(limit, 'bytes')}.`, line);
}

export function pastLimit(limit: number, what: string): Refusal {
  return new Refusal(
    `With this file there would be more than ${formatCount(limit)} ${what}, which is the limit.`,
  );
}
