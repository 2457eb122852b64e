import type { TimeRange } from '../model/time/time';
import type { FormatName } from './names';

export interface Problem {
  /** An error: something could not be read, or breaks the specification of a format that was asked for by name. */
  readonly level: 'error' | 'warning';
  readonly message: string;
  /** From 1. Binary formats have none; their messages give a byte offset. */
  readonly line?: number;
  readonly column?: number;
  /** The line, or the part of a long one around the column. */
  readonly text?: string;
  /** The index in `text` that the column points at. */
  readonly caret?: number;
  /** Whether Prometheus would fail the whole scrape for it. */
  readonly rejectsScrape: boolean;
}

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
  readonly problems: readonly Problem[];
  readonly errors: number;
  readonly warnings: number;
}

/** Of a file of which nothing was kept. */
export function refusedReport(name: string, reason: string, line?: number): FileReport {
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
    problems: [
      {
        level: 'error',
        message: reason,
        ...(line !== undefined && { line, column: 1 }),
        rejectsScrape: false,
      },
    ],
    errors: 1,
    warnings: 0,
  };
}
