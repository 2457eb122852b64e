import type { TimeRange } from '../model/time/time';
import { DiagnosticLog, fileDiagnostic, type FileDiagnostic } from './diagnostics';
import type { FileError } from './errors';
import type { FormatName } from './names';

/** Something assumed that changes the numbers, and that an option can settle. */
export type Guess = 'interval' | 'one target';

export interface FileReport {
  readonly name: string;
  readonly format: FormatName | undefined;
  /** Nothing of it was loaded; its errors say why. */
  readonly refused: boolean;
  readonly series: number;
  readonly samples: number;
  readonly span: TimeRange | undefined;
  readonly hasHistograms: boolean;
  /** The `instance` label that it was given as a target of its own. */
  readonly instance: string | undefined;
  /** What was assumed, a sentence each. */
  readonly notes: readonly string[];
  /** The one of them that says where its times came from. */
  readonly timeNote: string | undefined;
  readonly guesses: readonly Guess[];
  /** In line order. When there are very many only the first are listed, but all are counted. */
  readonly diagnostics: readonly FileDiagnostic[];
  readonly errors: number;
  readonly warnings: number;
}

/** Of a file of which nothing was kept. `log` has what was found before that was known. */
export function refusedReport(
  name: string,
  { id, message, line }: FileError,
  log = new DiagnosticLog(),
): FileReport {
  return {
    name,
    format: undefined,
    refused: true,
    series: 0,
    samples: 0,
    span: undefined,
    hasHistograms: false,
    instance: undefined,
    notes: [],
    timeNote: undefined,
    guesses: [],
    diagnostics: [fileDiagnostic('error', id, message, { line }), ...log.list()],
    errors: 1 + log.counts.error,
    warnings: log.counts.warning,
  };
}
