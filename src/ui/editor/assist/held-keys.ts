import { completionStatus, selectedCompletionIndex } from '@codemirror/autocomplete';
import type { EditorState, Extension } from '@codemirror/state';
import { runScopeHandlers, ViewPlugin, type EditorView, type ViewUpdate } from '@codemirror/view';

const LIST_KEYS = ['Tab', 'Enter', 'ArrowDown', 'ArrowUp'];

function isRefreshing(state: EditorState): boolean {
  return completionStatus(state) === 'pending' && selectedCompletionIndex(state) === null;
}

/**
 * After each keystroke the completions are worked out anew, and until they come the list on show takes no keys.
 * Its keys wait for the new one, so that what they do does not depend on how fast one types. So does Tab after the
 * start of a word, before any list. Typing on, Escape and a second Tab end the wait.
 */
export function heldKeys(isInWord: (state: EditorState) => boolean): Extension {
  return ViewPlugin.fromClass(
    class {
      held: KeyboardEvent[] = [];

      update({ view, state, docChanged, selectionSet, focusChanged }: ViewUpdate) {
        if (docChanged || selectionSet || focusChanged) this.held = [];
        if (this.held.length === 0 || isRefreshing(state)) return;
        const keys = this.held.splice(0);
        // An editor cannot be changed during its own update.
        queueMicrotask(() => keys.forEach((key) => runScopeHandlers(view, key, 'editor')));
      }

      hold(event: KeyboardEvent, { state, contentDOM }: EditorView): boolean {
        const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
        if (key === 'Escape' || (key === 'Tab' && this.held.some((other) => other.key === key))) {
          this.held = [];
          return false;
        }
        if (!LIST_KEYS.includes(key) || shiftKey || ctrlKey || metaKey || altKey || !isRefreshing(state))
          return false;
        const waits = contentDOM.hasAttribute('aria-controls') || (key === 'Tab' && isInWord(state));
        if (waits) this.held.push(event);
        return waits;
      }
    },
    {
      eventHandlers: {
        keydown(event, view) {
          return this.hold(event, view);
        },
      },
    },
  );
}
