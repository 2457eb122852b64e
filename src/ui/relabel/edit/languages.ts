import { autocompletion, type CompletionContext } from '@codemirror/autocomplete';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import {
  Decoration,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { labelNames } from '../../../model/labels/labels';
import { ACTIONS } from '../../../relabel/rule';
import syntax from '../../editor/code.module.css';
import { useCase } from '../state/store';

const SAMPLED_INPUTS = 200;

function knownLabels(): string[] {
  const { typed, loaded } = useCase.getState();
  const inputs = [typed.targets, typed.series, loaded].flatMap(
    (given) => given?.items.slice(0, SAMPLED_INPUTS) ?? [],
  );
  return [...new Set(inputs.flatMap(({ labels }) => labelNames(labels)))];
}

/** Completes actions, and the names of internal labels, which are long and easy to get wrong. */
function complete(context: CompletionContext) {
  const word = context.matchBefore(/\w*/);
  if (!word || (word.text === '' && !context.explicit)) return null;
  const names: readonly string[] = context.matchBefore(/action: +\w*/)
    ? ACTIONS
    : word.text.startsWith('__') || context.explicit
      ? knownLabels()
      : [];
  return names.includes(word.text) ? null : { from: word.from, options: names.map((label) => ({ label })) };
}

export const rulesLanguage: Extension = [
  yaml(),
  lineNumbers(),
  autocompletion({ override: [complete], icons: false }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.definition(tags.propertyName), class: syntax.label },
      { tag: tags.string, class: syntax.string },
      { tag: tags.labelName, class: syntax.variable },
      { tag: tags.lineComment, class: syntax.comment },
    ]),
  ),
];

const NAME = Decoration.mark({ class: syntax.label });
const VALUE = Decoration.mark({ class: syntax.string });

/** Labels come in several notations, which all have names before `=` or `:` and values in quotes. */
const pairs = new MatchDecorator({
  regexp: /("(?:[^"\\]|\\.)*"|\b[a-zA-Z_][\w.]*)(=|: )?/g,
  decorate(add, from, _, [, token, sign]) {
    if (sign || token[0] === '"') add(from, from + token.length, sign ? NAME : VALUE);
  },
});

export const labelsLanguage: Extension = ViewPlugin.define(
  (view: EditorView) => ({
    decorations: pairs.createDeco(view),
    update(update: ViewUpdate) {
      this.decorations = pairs.updateDeco(update, this.decorations);
    },
  }),
  { decorations: ({ decorations }) => decorations },
);
