import type { Diagnostic, Place } from '../model/diagnostic';
import { detached } from '../model/text/strings';
import { MAX_DIAGNOSTICS_LISTED } from './limits';

/** Its place has no line in a binary format, whose messages give a byte offset. */
export interface FileDiagnostic extends Diagnostic {
  /** An error: something could not be read, or violates the specification of a format that was asked for by name. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place: Place;
  /** Whether Prometheus would fail the whole scrape for it. */
  readonly rejectsScrape: boolean;
}

/** What a reader knows of where something is. It becomes a `Place` only if the diagnostic is kept. */
export interface Position {
  readonly line?: number;
  readonly column?: number;
  /** The whole line. */
  readonly text?: string;
  readonly rejectsScrape?: boolean;
}

const MAX_EXCERPT_LENGTH = 240;

function excerpt(text: string, column = 1): Place['excerpt'] {
  const latestStart = text.length - MAX_EXCERPT_LENGTH;
  const start = Math.max(0, Math.min(column - 1 - MAX_EXCERPT_LENGTH / 2, latestStart));
  const before = start > 0 ? '…' : '';
  const after = start < latestStart ? '…' : '';
  return {
    text: detached(before + text.slice(start, start + MAX_EXCERPT_LENGTH) + after),
    caret: column - 1 - start + before.length,
  };
}

type Severity = FileDiagnostic['severity'];

export function fileDiagnostic(
  severity: Severity,
  id: string,
  message: string,
  at: Position = {},
): FileDiagnostic {
  const { line, column, text, rejectsScrape = false } = at;
  const place = {
    ...(line !== undefined && { line, column: column ?? 1 }),
    ...(text !== undefined && { excerpt: excerpt(text, column) }),
  };
  return { id, severity, message: detached(message), place, rejectsScrape };
}

/** Counts every diagnostic and keeps the first of each severity, so that a flood of warnings hides no error. */
export class DiagnosticLog {
  readonly counts = { error: 0, warning: 0 };
  private readonly kept: Record<Severity, FileDiagnostic[]> = { error: [], warning: [] };
  private readonly saidOnce = new Set<string>();

  add(severity: Severity, id: string, message: string, at?: Position): void {
    if (++this.counts[severity] <= MAX_DIAGNOSTICS_LISTED)
      this.kept[severity].push(fileDiagnostic(severity, id, message, at));
  }

  error(id: string, message: string, at?: Position): void {
    this.add('error', id, message, at);
  }

  warn(id: string, message: string, at?: Position): void {
    this.add('warning', id, message, at);
  }

  /** For what would otherwise be said in the same words of every line or point. */
  isFirst(message: string): boolean {
    if (this.saidOnce.has(message)) return false;
    this.saidOnce.add(message);
    return true;
  }

  warnOnce(id: string, message: string, at?: Position): void {
    if (this.isFirst(message)) this.warn(id, message, at);
  }

  absorb(other: DiagnosticLog): void {
    for (const severity of ['error', 'warning'] as const) {
      this.counts[severity] += other.counts[severity];
      this.kept[severity] = [...this.kept[severity], ...other.kept[severity]].slice(
        0,
        MAX_DIAGNOSTICS_LISTED,
      );
    }
  }

  /** Those about the whole file come first. */
  list(): FileDiagnostic[] {
    const all = [...this.kept.error, ...this.kept.warning];
    return all.sort(
      ({ place: a }, { place: b }) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
  }
}
