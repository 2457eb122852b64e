import { QueryError, type QueryErrorKind } from '../model/query-error';
import type { Span } from '../model/text/span';
import { errorMessage } from '../model/text/strings';

/**
 * Besides a query's own faults: `unsupported`, the source lacks this feature and the rest still works;
 * `unreachable`, no answer came; `refused`, a server said no; `internal`, anything else.
 */
export type SourceErrorKind = QueryErrorKind | 'unsupported' | 'unreachable' | 'refused' | 'internal';

/** A `SourceError` as plain data, which can cross between threads. */
export interface SourceFailure {
  readonly kind: SourceErrorKind;
  readonly message: string;
  /** What the user can do about it. */
  readonly remedy?: string;
  /** Where the query is at fault. */
  readonly span?: Span;
}

export class SourceError extends Error implements SourceFailure {
  readonly kind: SourceErrorKind;
  readonly remedy: string | undefined;
  readonly span: Span | undefined;

  constructor({ kind, message, remedy, span }: SourceFailure) {
    super(message);
    this.kind = kind;
    this.remedy = remedy;
    this.span = span;
  }
}

export function toFailure(error: unknown): SourceFailure {
  if (error instanceof SourceError) {
    return { kind: error.kind, message: error.message, remedy: error.remedy, span: error.span };
  }
  if (error instanceof QueryError) return { kind: error.kind, message: error.message, span: error.span };
  return { kind: 'internal', message: errorMessage(error) };
}
