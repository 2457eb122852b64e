import type { Span, TextEdit } from '../model/text/span';

export interface Fix {
  readonly label: string;
  readonly edits: readonly TextEdit[];
}

/** Something in a text that cannot be read, or that Prometheus would refuse. */
export interface Problem {
  readonly message: string;
  readonly span: Span;
  readonly fix?: Fix;
}

export function replaceWith(span: Span, insert: string, label = `Write ${insert}`): Fix {
  return { label, edits: [{ from: span.from, to: span.to, insert }] };
}
