import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { PlainDiagnostic } from '../../model/diagnostic';
import type { Span } from '../../model/text/span';

interface Marked {
  readonly diagnostics: readonly PlainDiagnostic[];
  readonly highlight: Span | undefined;
}

const setMarks = StateEffect.define<Marked>();

function decorate({ diagnostics, highlight }: Marked, length: number): DecorationSet {
  const mark = (span: Span | undefined, spec: Parameters<typeof Decoration.mark>[0]) => {
    const to = Math.min(span?.to ?? 0, length);
    return span && span.from < to ? [Decoration.mark(spec).range(span.from, to)] : [];
  };
  const underlines = diagnostics.flatMap(({ place, message }) =>
    mark(place.span, { class: 'cm-error', attributes: { title: message } }),
  );
  return Decoration.set([...mark(highlight, { tagName: 'mark' }), ...underlines], true);
}

/** Underlines diagnostics, and highlights the text of the node that the user points at. */
export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(current, { effects, changes, newDoc }) {
    const marked = effects.findLast((effect) => effect.is(setMarks));
    return marked ? decorate(marked.value, newDoc.length) : current.map(changes);
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

export function showMarks(view: EditorView, marked: Marked): void {
  // Most keystrokes have no marks before or after, and each update of the editor takes time.
  if (marked.highlight || marked.diagnostics.length > 0 || view.state.field(marks).size > 0)
    view.dispatch({ effects: setMarks.of(marked) });
}
