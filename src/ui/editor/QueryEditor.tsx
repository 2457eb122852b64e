import { StateEffect } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { useCallbackRef } from '@mantine/hooks';
import { IconAlertCircle } from '@tabler/icons-react';
import { useEffect, useEffectEvent, useId, useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { PlainDiagnostic } from '../../model/diagnostic';
import type { Span } from '../../model/text/span';
import { errorMessage } from '../../model/text/strings';
import type { TimeRange } from '../../model/time/time';
import { formatQuery } from '../../promql/format';
import { useActiveSource } from '../shared/source/active-source';
import { useMetadata } from '../shared/source/use-metadata';
import { useOnDemand } from '../shared/use-on-demand';
import code from './code.module.css';
import { createEditor, insertSelector, replaceText } from './editor-view';
import { EditorTools } from './EditorTools';
import { rememberQuery } from './history';
import { showMarks } from './marks';
import classes from './QueryEditor.module.css';

/** Adds completion and help to an editor once they are `wanted`. Gives the line of help for the cursor's place. */
function useAssistance(view: EditorView | undefined, range: TimeRange, wanted: boolean): string {
  const [help, setHelp] = useState('');
  const { client } = useActiveSource();
  const { metadata } = useMetadata(wanted);
  const context = useEffectEvent(() => ({ client, metadata, range, showHelp: setHelp }));
  const assist = useOnDemand('Completion', () => import('./assist/assist'), wanted);
  useEffect(() => {
    if (assist) view?.dispatch({ effects: StateEffect.appendConfig.of(assist.assistance(context)) });
  }, [view, assist]);
  return help;
}

interface Props {
  value: string;
  onChange: (value: string) => void;
  onRun: () => void;
  /** Underlined, and named below the editor. Spans here are in `value`. */
  errors: readonly PlainDiagnostic[];
  highlight?: Span;
  /** The offset under the pointer or at the cursor; `undefined` when both have left. */
  onPointAt?: (offset: number | undefined) => void;
  /** Where completion looks for names and values. */
  range: TimeRange;
  label: string;
}

export function QueryEditor({ value, onChange, onRun, errors, highlight, onPointAt, range, label }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [refusal, setRefusal] = useState<{ of: string; message: string }>();
  const firstValue = useRef(value);
  const isEdited = useRef(false);
  const [approached, setApproached] = useState(false);
  const help = useAssistance(view, range, approached);
  const statusId = useId();
  const shown = value.trim() === '' ? undefined : errors;

  // These three stay the same, so that a keystroke does not render the tools again.
  const format = useCallbackRef(() => {
    try {
      if (view) replaceText(view, formatQuery(value));
    } catch (error) {
      setRefusal({ of: value, message: `Cannot format: ${errorMessage(error)}` });
    }
  });
  const replace = useCallbackRef((query: string) => {
    if (view) replaceText(view, query);
    view?.focus();
  });
  const insert = useCallbackRef((text: string) => {
    if (view) insertSelector(view, text);
    view?.focus();
  });
  // The tree follows the text as it is typed, so many queries are used without ever being run.
  const onBlur = () => {
    if (isEdited.current && errors.length === 0) rememberQuery(value);
    isEdited.current = false;
  };

  const onText = useEffectEvent((text: string) => {
    if (text === value) return;
    isEdited.current = true;
    // At once, or the next key could come first and act on the text before this one.
    flushSync(() => onChange(text));
  });
  const onLineBreaks = useEffectEvent(onChange);
  const onEnter = useEffectEvent(() => {
    rememberQuery(value);
    onRun();
  });
  const onFormatKey = useEffectEvent(format);
  const onPoint = useEffectEvent((offset: number | undefined) => onPointAt?.(offset));

  useLayoutEffect(() => {
    if (!host.current) return;
    const created = createEditor(host.current, firstValue.current, {
      change: onText,
      run: onEnter,
      format: onFormatKey,
      point: onPoint,
    });
    setView(created);
    return () => created.destroy();
  }, []);

  useLayoutEffect(() => {
    // The editor has only one kind of line break, and spans must count as it does.
    const text = value.replace(/\r\n?/g, '\n');
    if (text !== value) onLineBreaks(text);
    else if (view) replaceText(view, text);
  }, [view, value]);

  useEffect(() => {
    if (view) showMarks(view, { diagnostics: shown ?? [], highlight });
  }, [view, shown, highlight]);

  const message = refusal?.of === value ? refusal.message : shown?.[0]?.message;
  useLayoutEffect(() => {
    view?.contentDOM.setAttribute('aria-label', label);
    view?.contentDOM.setAttribute('aria-describedby', statusId);
    view?.contentDOM.setAttribute('aria-invalid', String(message !== undefined));
  }, [view, label, statusId, message]);

  return (
    <div
      className={classes.editor}
      onFocus={() => setApproached(true)}
      onPointerEnter={() => setApproached(true)}
    >
      <div className={classes.frame}>
        <div ref={host} className={`${code.editor} ${classes.text}`} onBlur={onBlur} />
        <EditorTools onInsert={insert} onFormat={format} onReplace={replace} />
      </div>
      <div className={classes.footer}>
        <p id={statusId} role="status" className={classes.diagnostic}>
          {message && <IconAlertCircle size={14} aria-hidden />}
          {message}
          {shown && shown.length > 1 && ` (and ${shown.length - 1} more)`}
        </p>
        {!message && <p className="dim truncate">{help}</p>}
      </div>
    </div>
  );
}
