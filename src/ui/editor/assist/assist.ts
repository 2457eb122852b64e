import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  completionKeymap,
  currentCompletions,
  selectedCompletionIndex,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { Prec, type EditorState, type Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap } from '@codemirror/view';
import { errorMessage } from '../../../model/text/strings';
import { cursorContext, type CursorContext } from '../../../promql/cursor-context';
import { callAround } from '../../../promql/syntax';
import classes from './assist.module.css';
import { dataOptions, type AssistContext } from './data-options';
import { heldKeys } from './held-keys';
import { helpCard, helpOn, signatureHelp } from './help';
import { functionOptions, languageOptions } from './language-options';
import { toResult } from './options';

const KEYS_HELP = 'Enter runs · Shift+Enter starts a line · Ctrl+Space completes';

function contextAtCursor(state: EditorState): CursorContext | undefined {
  return cursorContext(state.doc.toString(), syntaxTree(state), state.selection.main.head);
}

function sourceOf(
  options: (cursor: CursorContext, text: string) => Completion[] | Promise<Completion[]>,
): CompletionSource {
  return async ({ state, explicit }) => {
    const cursor = contextAtCursor(state);
    // After a space or a bracket nearly anything may follow, and a list would only be in the way.
    const isOpenEnded = cursor?.typed === '' && (cursor.kind === 'operand' || cursor.kind === 'keyword');
    return cursor && (explicit || !isOpenEnded)
      ? toResult(cursor, await options(cursor, state.doc.toString()))
      : null;
  };
}

/** Enter runs a query whose last word is already whole, rather than completing the word to itself. */
function acceptUnlessWhole(view: EditorView): boolean {
  const typed = contextAtCursor(view.state)?.typed;
  const isWhole = currentCompletions(view.state).some(
    ({ label, detail }) => label === typed && !/^(function|aggregation)$/.test(detail ?? ''),
  );
  if (!(isWhole && selectedCompletionIndex(view.state) === 0) && acceptCompletion(view)) return true;
  closeCompletion(view);
  return false;
}

function completion(context: () => AssistContext): Extension {
  const fromData = (cursor: CursorContext, text: string) =>
    dataOptions(cursor, text, context()).catch((error: unknown) => {
      context().showHelp(`No names to suggest: ${errorMessage(error)}`);
      return [];
    });
  return [
    autocompletion({
      // Apart, so that functions do not wait for a slow server.
      override: [
        languageOptions,
        fromData,
        (cursor: CursorContext, text: string) => functionOptions(cursor, text, false),
      ].map(sourceOf),
      activateOnTypingDelay: 0,
      interactionDelay: 0,
      // A little more than fits: laying out rows is most of what a keystroke costs.
      maxRenderedOptions: 14,
      defaultKeymap: false,
      icons: false,
      tooltipClass: () => classes.completions,
    }),
    Prec.highest(heldKeys((state) => !!contextAtCursor(state)?.typed)),
    Prec.high(
      keymap.of([
        { key: 'Enter', run: acceptUnlessWhole },
        { key: 'Tab', run: acceptCompletion },
        ...completionKeymap.filter(({ key }) => key !== 'Enter'),
        ...closeBracketsKeymap,
      ]),
    ),
  ];
}

/** The same help as on hover, for the word at the cursor or else the call around it. */
function helpAtCursor(state: EditorState, context: AssistContext): string {
  const text = state.doc.toString();
  const { head } = state.selection.main;
  const node = syntaxTree(state).resolveInner(head, -1);
  const call = callAround(text, syntaxTree(state).resolveInner(head, 0), head);
  const help = helpOn(text, node, context.metadata) ?? (call && signatureHelp(call.signature));
  return help ? [help.title, help.description].filter(Boolean).join(' · ') : KEYS_HELP;
}

/** Completion, closing brackets, and help on hover and at the cursor. */
export function assistance(context: () => AssistContext): Extension {
  return [
    closeBrackets(),
    completion(context),
    hoverTooltip(
      ({ state }, position, side) => {
        const node = syntaxTree(state).resolveInner(position, side);
        const help = helpOn(state.doc.toString(), node, context().metadata);
        return help ? { pos: node.from, end: node.to, create: () => ({ dom: helpCard(help) }) } : null;
      },
      { hideOnChange: true, hoverTime: 500 },
    ),
    EditorView.updateListener.of(({ view, state, docChanged, selectionSet, focusChanged, transactions }) => {
      if (
        !docChanged &&
        !selectionSet &&
        !focusChanged &&
        !transactions.some(({ reconfigured }) => reconfigured)
      )
        return;
      context().showHelp(view.hasFocus ? helpAtCursor(state, context()) : '');
    }),
    EditorView.editorAttributes.of({ class: classes.assisted }),
  ];
}
