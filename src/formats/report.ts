import type { TimeRange } from '../model/time';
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
  /** In line order. When there are very many only the first are listed, but all are counted. */
  readonly problems: readonly Problem[];
  readonly errors: number;
  readonly warnings: number;
}
