import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, placeholder } from '@codemirror/view';
import {
  useEffect,
  useEffectEvent,
  useId,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
  type Ref,
} from 'react';
import type { Fix, TextDiagnostic } from '../../../model/diagnostic';
import { plainText } from '../../../model/text/prose';
import { lineAndColumn, type Span } from '../../../model/text/span';
import code from '../../editor/code.module.css';
import { replaceText } from '../../editor/editor-view';
import { marks, showMarks } from '../../editor/marks';
import { DiagnosticList, DiagnosticView } from '../../shared/Diagnostic';
import classes from './CodeEditor.module.css';

/** A text longer than this takes long enough to read that it is read only when typing pauses. */
const LONG_TEXT = 20_000;
const PAUSE = 300;
const MAX_LISTED = 20;

export interface EditorHandle {
  /** Puts the cursor at a span. */
  reveal(span: Span): void;
  scrollTo(span: Span): void;
  apply(fix: Fix): void;
}

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
  language: Extension;
  /** Shown while it is empty. */
  prompt: string;
  errors: readonly TextDiagnostic[];
  highlight?: Span;
  ref?: Ref<EditorHandle>;
}

function handleOf(view: EditorView | undefined, value: string): EditorHandle {
  // Spans are in `value`, which a long text can be ahead of.
  const ready = () => (view?.state.doc.toString() === value ? view : undefined);
  return {
    reveal({ from }) {
      ready()?.dispatch({
        selection: { anchor: from },
        effects: EditorView.scrollIntoView(from, { y: 'center' }),
      });
      view?.focus();
    },
    scrollTo({ from }) {
      if (view && ready()) view.scrollDOM.scrollTop = view.lineBlockAt(from).top;
    },
    // The button that was pressed goes with its error, so the focus moves to the change, where Undo works.
    apply({ edits }) {
      const selection = { anchor: Math.min(...edits.map(({ from }) => from)) };
      ready()?.dispatch({
        changes: edits,
        selection,
        scrollIntoView: true,
        annotations: isolateHistory.of('full'),
      });
      view?.focus();
    },
  };
}

/** A text editor that underlines errors and lists them below, each with its fix. */
export function CodeEditor({ label, value, onChange, language, prompt, errors, highlight, ref }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const listId = useId();
  const firstValue = useRef(value);
  const onText = useEffectEvent((text: string) => text === value || onChange(text));
  const handle = handleOf(view, value);
  useImperativeHandle(ref, () => handle);

  useLayoutEffect(() => {
    let pause: ReturnType<typeof setTimeout> | undefined;
    const listener = EditorView.updateListener.of(({ docChanged, state: { doc } }) => {
      if (!docChanged) return;
      clearTimeout(pause);
      if (doc.length > LONG_TEXT) pause = setTimeout(() => onText(doc.toString()), PAUSE);
      else onText(doc.toString());
    });
    const extensions = [
      language,
      marks,
      listener,
      history(),
      highlightSpecialChars(),
      placeholder(prompt),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': label, 'aria-describedby': listId, tabindex: '0' }),
    ];
    const created = new EditorView({
      parent: host.current ?? undefined,
      doc: firstValue.current,
      extensions,
    });
    setView(created);
    return () => created.destroy();
  }, [label, language, prompt, listId]);

  useLayoutEffect(() => {
    if (view) replaceText(view, value);
  }, [view, value]);

  useEffect(() => {
    const diagnostics = errors.map((error) => ({ ...error, message: plainText(error.message) }));
    if (view) showMarks(view, { diagnostics, highlight });
    view?.contentDOM.setAttribute('aria-invalid', String(errors.length > 0));
  }, [view, errors, highlight]);

  return (
    <>
      <div ref={host} className={`${code.editor} ${classes.text}`} />
      <div id={listId} role="status" className={classes.errors}>
        <DiagnosticList diagnostics={errors.slice(0, MAX_LISTED)}>
          {(error) => (
            <DiagnosticView
              diagnostic={error}
              placeName={`Line ${lineAndColumn(value, error.place.span.from).line}`}
              onReveal={() => handle.reveal(error.place.span)}
              onFix={handle.apply}
            />
          )}
        </DiagnosticList>
        {errors.length > MAX_LISTED && <p>And {errors.length - MAX_LISTED} more, underlined above.</p>}
      </div>
    </>
  );
}
