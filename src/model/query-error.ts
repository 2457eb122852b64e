import type { Span } from './text/span';

/** `invalid`: it does not parse or type-check. `execution`: it fails on the data. `limit`: it is too large. */
export type QueryErrorKind = 'invalid' | 'execution' | 'limit';

export class QueryError extends Error {
  readonly kind: QueryErrorKind;
  readonly span: Span | undefined;

  constructor(kind: QueryErrorKind, message: string, span?: Span) {
    super(message);
    this.kind = kind;
    this.span = span && { from: span.from, to: span.to };
  }
}
