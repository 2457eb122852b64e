import type { Prose } from './text/prose';
import type { Span, TextEdit } from './text/span';

/** `error`: invalid, or it fails. `warning`: it works, but likely not as meant. `note`: a fact worth knowing. */
export type Severity = 'error' | 'warning' | 'note';

/** Where a diagnostic applies, as far as that is known. */
export interface Place {
  readonly file?: string;
  /** In the text that was checked, where that is at hand: a query as it was typed, or a document. */
  readonly span?: Span;
  /** Both count from 1. */
  readonly line?: number;
  readonly column?: number;
  /** Of a text that is not kept: the line or a stretch of it, and the index in that of the column. */
  readonly excerpt?: { readonly text: string; readonly caret: number };
}

export interface Fix {
  readonly title: Prose;
  /** Of the text that the diagnostic's span is in. */
  readonly edits: readonly TextEdit[];
}

/** Something to tell the user about a query, a file, a configuration or a result. Plain data, so it crosses threads. */
export interface Diagnostic<F extends Fix = Fix> {
  /** Names its kind, in kebab case. Scripts may rely on it, so it stays when the wording changes. */
  readonly id: string;
  readonly severity: Severity;
  readonly place?: Place;
  /** What is the matter. With a `detail` it is the title. */
  readonly message: Prose;
  /** Why, and what to do about it. */
  readonly detail?: Prose;
  /** The best first. */
  readonly fixes?: readonly F[];
}

/** One about a text that is at hand, so that it can be underlined. */
export interface TextDiagnostic<F extends Fix = Fix> extends Diagnostic<F> {
  readonly place: Place & { readonly span: Span };
}

/** An editor marks these, so the first view need not load the code that formats prose. */
export interface PlainDiagnostic extends TextDiagnostic {
  readonly message: string;
}

export function replaceWith({ from, to }: Span, insert: string, title: Prose = `Write ${insert}`): Fix {
  return { title, edits: [{ from, to, insert }] };
}

export function diagnosticAt(
  span: Span,
  severity: Severity,
  id: string,
  message: Prose,
  fix?: Fix,
): TextDiagnostic {
  return { id, severity, place: { span }, message, fixes: fix && [fix] };
}
