import type { Completion, CompletionResult } from '@codemirror/autocomplete';
import { matchedSpans } from '../../../model/text/search';
import type { Span, TextEdit } from '../../../model/text/span';
import type { CursorContext } from '../../../promql/cursor-context';
import { helpCard, type Help } from './help';

interface Option {
  readonly label: string;
  readonly detail?: string;
  readonly help?: Help;
  /** Replaces the context's span with the label, unless given. */
  readonly edit?: Partial<Span> & Pick<TextEdit, 'insert'>;
  /** How far before the end of the insertion the cursor lands. */
  readonly back?: number;
}

export function toCompletion(
  cursor: CursorContext,
  { label, detail, help, edit, back = 0 }: Option,
): Completion {
  const { from, to, insert } = { from: cursor.from, to: cursor.to, insert: label, ...edit };
  return {
    label,
    detail,
    info: help && (() => helpCard(help)),
    apply(view) {
      const selection = { anchor: from + insert.length - back };
      view.dispatch({
        changes: { from, to, insert },
        selection,
        scrollIntoView: true,
        userEvent: 'input.complete',
      });
    },
  };
}

/** The options are already searched and in order: CodeMirror's own filter is too slow for 100,000 names. */
export function toResult(cursor: CursorContext, options: readonly Completion[]): CompletionResult {
  return {
    from: cursor.from,
    options,
    filter: false,
    getMatch: ({ label }) => matchedSpans(label, cursor.typed).flatMap(({ from, to }) => [from, to]),
  };
}
