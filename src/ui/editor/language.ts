import { bracketMatching, LRLanguage, syntaxTree } from '@codemirror/language';
import type { Extension, Range } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import { Tree, type ParseWrapper } from '@lezer/common';
import { parser } from '../../promql/generated/parser';
import { referencesInString } from '../../promql/grafana/references';
import { checkSize } from '../../promql/reader/syntax-tree';
import classes from './code.module.css';

const NODES_BY_STYLE = {
  function: 'FunctionName AtFunction DurationFunction',
  keyword:
    'WordOperator Bool MatchingKeyword GroupKeyword FillKeyword GroupingKeyword OffsetKeyword Extension',
  label: 'LabelName',
  string: 'String',
  number: 'Number',
  variable: 'Variable',
  comment: 'Comment',
};

const MARKS = new Map(
  Object.entries(NODES_BY_STYLE).flatMap(([style, nodes]) =>
    nodes.split(' ').map((node) => [node, Decoration.mark({ class: classes[style] })] as const),
  ),
);

/** By hand rather than by tags, because a variable inside a string is no node of the tree. */
function colour(view: EditorView): DecorationSet {
  const text = view.state.doc.toString();
  const marks: Range<Decoration>[] = [];
  const add = (name: string, from: number, to: number) => {
    const mark = MARKS.get(name);
    if (mark && to > from) marks.push(mark.range(from, to));
  };
  syntaxTree(view.state).iterate({
    ...view.viewport,
    enter({ name, from, to, node }) {
      if (name !== 'String') return add(name, from, to);
      if (node.parent?.name !== 'LabelName') add(name, from, to);
      for (const reference of referencesInString(text, node)) add('Variable', reference.from, reference.to);
    },
  });
  return Decoration.set(marks, true);
}

const colours = ViewPlugin.define(
  (view) => ({
    marks: colour(view),
    update(update: ViewUpdate) {
      const reparsed = syntaxTree(update.state) !== syntaxTree(update.startState);
      if (reparsed || update.docChanged || update.viewportChanged) this.marks = colour(update.view);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

/** A query past the limits gets a bare tree, since a very deep one can overflow the stack. */
const withinLimits: ParseWrapper = (parse, input) => {
  try {
    checkSize(input.read(0, input.length));
    return parse;
  } catch {
    const bare = new Tree(parser.topNode, [], [], input.length);
    return { advance: () => bare, parsedPos: input.length, stoppedAt: null, stopAt: () => undefined };
  }
};

export const promql: Extension = [
  LRLanguage.define({
    name: 'promql',
    parser: parser.configure({ wrap: withinLimits }),
    languageData: {
      commentTokens: { line: '#' },
      closeBrackets: { brackets: ['(', '[', '{', '"', "'", '`'], before: ')]},' },
    },
  }),
  colours,
  bracketMatching(),
];
