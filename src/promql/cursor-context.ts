import type { SyntaxNode, Tree } from '@lezer/common';
import { METRIC_NAME } from '../model/labels/labels';
import { nameMatcher, type Matcher } from '../model/labels/matchers';
import { QueryError } from '../model/query-error';
import type { Span } from '../model/text/span';
import { AGGREGATIONS } from './catalogue/catalogue';
import { referencesIn } from './grafana/references';
import { readMatcher } from './reader/selector';
import { ancestorNamed, callAround, spanOf, textOf } from './syntax';

type Selectors = readonly (readonly Matcher[])[];

/** What may be written at a place in a query. */
export type Wanted =
  | { readonly kind: 'operand' | 'keyword'; readonly keywords: readonly string[] }
  | { readonly kind: 'duration' | 'variable' }
  | {
      readonly kind: 'labelName';
      readonly selectors: Selectors;
      readonly taken: readonly string[];
      /** It is a function's argument, so it must stay a string. */
      readonly isArgument?: boolean;
    }
  | {
      readonly kind: 'labelValue';
      readonly label: string;
      readonly selectors: Selectors;
      readonly isRegex: boolean;
      /** The span is one alternative inside the quotes, not the whole string. */
      readonly isAlternative?: boolean;
    };

/** The span is what a completion replaces, and `typed` is the part of it to search for. */
export type CursorContext = Wanted & Span & { readonly typed: string };

/** The matchers that are complete and hold no variable. */
function matchersOf(text: string, selector: SyntaxNode | undefined, except?: Span): Matcher[] {
  const name = selector?.getChild('MetricName');
  const matchers: Matcher[] = name && !name.firstChild ? [nameMatcher(textOf(text, name))] : [];
  for (const node of selector?.getChild('Matchers')?.getChildren('Matcher') ?? []) {
    const isExcepted = except && node.from <= except.to && node.to >= except.from;
    if (isExcepted || text[node.to - 1] !== text[node.getChild('String')?.from ?? node.from]) continue;
    try {
      const { name: label, op, value } = readMatcher(text, node);
      if (referencesIn(textOf(text, node)).length === 0) matchers.push({ name: label, op, value });
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
    }
  }
  return matchers;
}

function selectorsIn(text: string, node: SyntaxNode | undefined): Selectors {
  const selectors: Matcher[][] = [];
  node?.cursor().iterate((inner) => {
    if (inner.name === 'Selector') selectors.push(matchersOf(text, inner.node));
  });
  return selectors;
}

function labelNameIn(text: string, node: SyntaxNode, span: Span): Wanted {
  const list = ancestorNamed(node, 'Labels');
  if (!list) {
    const matchers = matchersOf(text, ancestorNamed(node, 'Selector'), span);
    const taken = matchers.filter(({ op }) => op === '=').map(({ name }) => name);
    return { kind: 'labelName', selectors: [matchers], taken };
  }
  const owner = ancestorNamed(list, list.parent?.name === 'Grouping' ? 'Call' : 'Expression');
  const others = list.getChildren('LabelName').filter(({ from }) => from !== span.from);
  return {
    kind: 'labelName',
    selectors: selectorsIn(text, owner),
    taken: others.map((label) => unquoted(textOf(text, label))),
  };
}

/** Enough decoding to search by, for a string that may be unfinished. */
function unquoted(literal: string): string {
  return literal.replace(/^["'`]|["'`]$/g, '').replace(/\\(.)/g, '$1');
}

function labelValueIn(text: string, matcher: SyntaxNode): Wanted & { kind: 'labelValue' } {
  const [label, operator] = ['LabelName', 'MatchOperator'].map((child) =>
    textOf(text, matcher.getChild(child) ?? matcher),
  );
  const others = matchersOf(text, ancestorNamed(matcher, 'Selector'), matcher);
  return { kind: 'labelValue', label: unquoted(label), isRegex: operator.endsWith('~'), selectors: [others] };
}

function contextInString(text: string, string: SyntaxNode, position: number): CursorContext | undefined {
  const isClosed = string.to - string.from > 1 && text[string.to - 1] === text[string.from];
  if (isClosed && position === string.to) return undefined;
  const span = { from: string.from, to: isClosed ? string.to : position };
  const typed = unquoted(text.slice(string.from, position));
  const { parent } = string;
  if (parent?.name === 'Matcher') {
    const wanted = labelValueIn(text, parent);
    if (!wanted.isRegex) return { ...wanted, ...span, typed };
    if (!isClosed || text[string.from] !== '"')
      return typed.includes('|') ? undefined : { ...wanted, ...span, typed: unquoted(typed) };
    const from = Math.max(string.from, text.lastIndexOf('|', position - 1)) + 1;
    const to = position + text.slice(position, string.to - 1).split('|')[0].length;
    return {
      ...wanted,
      isAlternative: true,
      from,
      to,
      typed: unquoted(unquoted(text.slice(from, position))),
    };
  }
  if (parent?.name === 'LabelName') {
    const wanted = labelNameIn(text, parent, span);
    // Prometheus 3 writes a metric name that needs quotes first in the braces.
    const mayBeMetric =
      wanted.kind === 'labelName' && text[string.from - 1] === '{' && wanted.selectors[0].length === 0;
    const isMetric =
      mayBeMetric && !parent.nextSibling && !ancestorNamed(parent, 'Selector')?.getChild('MetricName');
    return {
      ...(isMetric ? { kind: 'labelValue', label: METRIC_NAME, isRegex: false, selectors: [] } : wanted),
      ...span,
      typed,
    };
  }
  const call = callAround(text, string);
  if (call?.parameter?.name !== 'source' && !call?.signature.name.startsWith('sort_by_label'))
    return undefined;
  return {
    kind: 'labelName',
    selectors: selectorsIn(text, call.args[0]),
    taken: [],
    isArgument: true,
    ...span,
    typed,
  };
}

function tokenBefore(tree: Tree, position: number): SyntaxNode | undefined {
  let last: SyntaxNode | undefined;
  tree.iterate({
    to: position,
    enter({ node, from, to, name, type }) {
      // Recovery puts a stray word inside the name before it, so a name may reach past the position.
      const isName = /^(Metric|Function|Label)Name$/.test(name);
      const isToken = isName || (to <= position && !node.firstChild && !type.isTop && name !== 'Comment');
      if (isToken && from < Math.min(to, position)) last = node;
      return !isName;
    },
  });
  return last;
}

function afterOperator(text: string, operator: SyntaxNode, last: SyntaxNode): Wanted {
  const written = textOf(text, spanOf(operator, last));
  const isSet = /^(and|or|unless)/i.test(written);
  const has = (child: string) => (operator.getChild(child)?.from ?? Infinity) < last.to;
  const keywords = [
    ...(/^([=!<>]=|[<>])$/.test(written) ? ['bool'] : []),
    ...(has('Matching') || has('Fill') ? [] : ['on', 'ignoring']),
    ...(has('Matching') && !has('Group') && !has('Fill') && !isSet ? ['group_left', 'group_right'] : []),
    ...(isSet || has('Fill') ? [] : ['fill', 'fill_left', 'fill_right']),
  ];
  return { kind: 'operand', keywords };
}

function afterOperand(text: string, last: SyntaxNode): Wanted {
  const call = last.parent?.name === 'Arguments' ? last.parent.parent : undefined;
  const name = call?.getChild('Grouping') ? '' : textOf(text, call?.firstChild ?? last).split(/\s/)[0];
  const takesModifiers =
    /^(Selector|Matchers|Range|At|DurationOperand)$/.test(last.parent?.name ?? '') ||
    last.name === 'Extension';
  const keywords = [
    ...(AGGREGATIONS.has(name.toLowerCase()) ? ['by', 'without'] : []),
    ...['and', 'or', 'unless', 'atan2'],
    ...(takesModifiers ? ['offset', 'anchored', 'smoothed'] : []),
  ];
  return { kind: 'keyword', keywords };
}

function wantedAfter(text: string, last: SyntaxNode | undefined, span: Span): Wanted | undefined {
  const parent = last?.parent;
  if (!last || !parent) return { kind: 'operand', keywords: [] };
  const opens = /^[({,]$/.test(last.name);
  if (opens && (parent.name === 'Matchers' || parent.name === 'Labels')) return labelNameIn(text, last, span);
  if (last.name === 'MatchOperator') return labelValueIn(text, parent);
  if (ancestorNamed(last, 'Matcher') || last.name === 'LabelName') return undefined;
  if (/^(Matching|Grouping|Fill)Keyword$/.test(last.name) || (parent.name === 'Fill' && last.name !== ')'))
    return undefined;
  if (last.name === '@') return { kind: 'keyword', keywords: ['start()', 'end()'] };
  const inDuration = ancestorNamed(last, 'Range') ?? ancestorNamed(last, 'Offset');
  if (inDuration && /^([-+*/%^[:(,]|OffsetKeyword)$/.test(last.name)) return { kind: 'duration' };
  const operator = ancestorNamed(last, 'Operator');
  if (operator) return afterOperator(text, operator, last);
  return opens || parent.name === 'Sign' ? { kind: 'operand', keywords: [] } : afterOperand(text, last);
}

/** What could be completed at a position, judging by the grammar's tree of a query that may be unfinished. */
export function cursorContext(text: string, tree: Tree, position: number): CursorContext | undefined {
  const node = tree.resolveInner(position, -1);
  if (node.name === 'Comment') return undefined;
  if (node.name === 'String') return contextInString(text, node, position);
  const wordCharacter = ancestorNamed(node, 'Range') ? /[\w.$]/ : /[\w.$:]/;
  let [from, to] = [position, position];
  while (from > 0 && wordCharacter.test(text[from - 1])) from--;
  while (from < position && to < text.length && wordCharacter.test(text[to])) to++;
  const typed = text.slice(from, position);
  if (typed.includes('$')) return typed.startsWith('$') ? { kind: 'variable', from, to, typed } : undefined;
  const wanted = wantedAfter(text, tokenBefore(tree, from), { from, to });
  const isNumber = /^[\d.]/.test(typed) && (wanted?.kind === 'operand' || wanted?.kind === 'keyword');
  return wanted && !isNumber ? { ...wanted, from, to, typed } : undefined;
}
