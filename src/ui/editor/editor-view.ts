import {
  defaultKeymap,
  history,
  historyKeymap,
  insertNewlineKeepIndent,
  isolateHistory,
} from '@codemirror/commands';
import { syntaxTree } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, placeholder } from '@codemirror/view';
import { ancestorNamed } from '../../promql/syntax';
import { promql } from './language';
import { marks } from './marks';

export interface EditorEvents {
  change(text: string): void;
  run(): void;
  format(): void;
  /** The offset under the pointer, or else at the cursor; `undefined` when neither is in the editor. */
  point(offset: number | undefined): void;
}

function cursorOf(view: EditorView): number | undefined {
  return view.hasFocus ? view.state.selection.main.head : undefined;
}

function offsetUnder(view: EditorView, { target, clientX, clientY }: MouseEvent): number | undefined {
  const offset = target === view.contentDOM ? null : view.posAtCoords({ x: clientX, y: clientY });
  const edge = offset === null ? null : view.coordsAtPos(offset);
  // The nearest offset of a pointer far past a line's end is not under it.
  if (offset === null || !edge || Math.abs(edge.left - clientX) > view.defaultCharacterWidth)
    return undefined;
  return clientX < edge.left ? Math.max(offset - 1, 0) : offset;
}

export function createEditor(parent: HTMLElement, text: string, on: EditorEvents): EditorView {
  const always = (action: () => void) => () => {
    action();
    return true;
  };
  const extensions = [
    promql,
    marks,
    history(),
    highlightSpecialChars(),
    EditorView.lineWrapping,
    placeholder('Type or paste a PromQL query'),
    keymap.of([
      { key: 'Enter', run: always(on.run), shift: insertNewlineKeepIndent },
      { key: 'Mod-Enter', run: always(on.run) },
      { key: 'Shift-Alt-f', run: always(on.format) },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.updateListener.of(({ view, docChanged, selectionSet, focusChanged }) => {
      if (docChanged) on.change(view.state.doc.toString());
      if (selectionSet || focusChanged) on.point(cursorOf(view));
    }),
    EditorView.domEventObservers({
      mousemove: (event, view) => on.point(offsetUnder(view, event)),
      mouseleave: (_, view) => on.point(cursorOf(view)),
    }),
  ];
  return new EditorView({ parent, state: EditorState.create({ doc: text, extensions }) });
}

/** Changes only what differs, as one step of undo, so that the cursor stays where it can. */
export function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  while (from < shorter && old[from] === text[from]) from++;
  let kept = 0;
  while (kept < shorter - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  const insert = text.slice(from, text.length - kept);
  const changes = view.state.changes({ from, to: old.length - kept, insert });
  // Setting the selection closes the completions, whose edits were made for the old text.
  const selection = view.state.selection.map(changes);
  view.dispatch({ changes, selection, annotations: isolateHistory.of('full') });
}

/** Puts text in place of the selection or of the selector at the cursor, or else at the cursor. */
export function insertSelector(view: EditorView, insert: string): void {
  const { main } = view.state.selection;
  const tree = syntaxTree(view.state);
  const around = (side: -1 | 1) => ancestorNamed(tree.resolveInner(main.head, side), 'Selector');
  const { from, to } = (main.empty && (around(-1) ?? around(1))) || main;
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    annotations: isolateHistory.of('full'),
  });
}
