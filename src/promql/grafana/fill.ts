import type { SyntaxNode } from '@lezer/common';
import { countBelow } from '../../model/collections';
import { nameMatcher } from '../../model/labels/matchers';
import { escapeRegex } from '../../model/labels/regex';
import { QueryError } from '../../model/query-error';
import { applyEdits, type Span, type TextEdit } from '../../model/text/span';
import { quote } from '../../model/text/strings';
import { parser } from '../generated/parser';
import { printLabel, printSelector, printValue } from '../print';
import { readString } from '../reader/literals';
import { callAround, textOf } from '../syntax';
import { isComment, isString, tokensOf, type Token } from '../tokens';
import { BUILT_INS, type TimeWindow } from './built-ins';
import { referencesIn, referencesInString, type Reference } from './references';
import { placeInCode, type Placement } from './roles';

export type VariableValues = ReadonlyMap<string, string>;

export interface Use extends Placement {
  readonly name: string;
}

/** Replaces a stretch of the source that holds variables: one in code, or a whole string with any number. */
export interface Filling extends TextEdit {
  readonly uses: readonly Use[];
}

/** `undefined` while the variable has no value. */
type Lookup = (reference: Pick<Reference, 'name' | 'format'>) => string | undefined;

/** Lets a value be `$__rate_interval`, as Grafana does. */
export function withBuiltIns(text: string, window: TimeWindow): string {
  const edits = referencesIn(text).flatMap((reference) => {
    const insert = BUILT_INS.get(reference.name)?.value(window, reference.format);
    return insert === undefined ? [] : [{ ...reference, insert }];
  });
  return applyEdits(text, edits);
}

function asCode(value: string, { role }: Placement, format: string, node: SyntaxNode): string {
  if (role === 'label' && !/["'`]/.test(value))
    return value
      .split(/[,|]/)
      .map((name) => printLabel(name.trim()))
      .join(', ');
  if (role === 'metric' && /^[a-z_][\w:]*\.[\w.:/-]+$/i.test(value) && !node.parent?.nextSibling) {
    return printSelector([nameMatcher(value)]);
  }
  const needsQuotes = node.parent?.name === 'Matcher' || format.endsWith('quote');
  return needsQuotes && !/^["'`]/.test(value) ? printValue(value) : value;
}

function fillCode(
  source: string,
  node: SyntaxNode,
  reference: Reference,
  lookup: Lookup,
  window: TimeWindow,
): Filling {
  const placement = placeInCode(source, node, reference, reference.name);
  const value = withBuiltIns(lookup(reference) ?? placement.fallback, window);
  const { from, to, name, format } = reference;
  return { from, to, insert: asCode(value, placement, format, node), uses: [{ name, ...placement }] };
}

/** Several values are written `a|b`. Only the `regex` format takes each of them literally. */
function asPattern(value: string, format: string, alone: boolean): string {
  const pattern = format === 'regex' ? value.split('|').map(escapeRegex).join('|') : value;
  return alone || !pattern.includes('|') ? pattern : `(?:${pattern})`;
}

/** The decoded text before, between and after the references in a string. */
function piecesAround(source: string, string: Span, references: readonly Span[]): string[] {
  const mark = source[string.from];
  return [...references, { from: string.to - 1 }].map(({ from }, i) => {
    const piece = mark + source.slice(references[i - 1]?.to ?? string.from + 1, from) + mark;
    return readString(piece, { from: 0, to: piece.length });
  });
}

/** A selector needs one matcher that refuses the empty value, or Prometheus refuses it. */
function mustMatchSomething(source: string, matcher: SyntaxNode): boolean {
  const all = matcher.parent?.getChildren('Matcher') ?? [];
  const hasName = matcher.parent?.parent?.getChild('MetricName');
  return (
    !hasName &&
    all[0]?.from === matcher.from &&
    all.every((one) => referencesIn(textOf(source, one)).length > 0)
  );
}

function fillMatcher(
  source: string,
  string: SyntaxNode,
  operator: SyntaxNode,
  references: Reference[],
  lookup: Lookup,
): Filling {
  const op = textOf(source, operator);
  const pieces = piecesAround(source, string, references);
  const alone = references.length === 1 && pieces.join('') === '';
  // With no value, a positive matcher takes anything. A negative one keeps `$x`, which excludes nothing.
  const widened = op === '=' && references.some((reference) => lookup(reference) === undefined);
  const anything = string.parent && mustMatchSomething(source, string.parent) ? '.+' : '.*';
  const literal = (text: string) => (widened ? escapeRegex(text) : text);
  const parts = references.map((reference, i) => {
    const value = lookup(reference);
    if (value === undefined)
      return literal(pieces[i]) + (op.startsWith('=') ? anything : `$${reference.name}`);
    return (
      literal(pieces[i]) + (op.endsWith('~') ? asPattern(value, reference.format, alone) : literal(value))
    );
  });
  const value = parts.join('') + literal(pieces[references.length]);
  const role = op.endsWith('~') ? 'regex' : 'value';
  return {
    from: widened ? operator.from : string.from,
    to: string.to,
    insert: (widened ? '=~' : '') + quote(value),
    uses: references.map(({ name }) => ({ name, role, fallback: '' })),
  };
}

function placeInString(source: string, string: SyntaxNode, name: string): Placement {
  const matcher = string.parent?.parent;
  if (string.parent?.name === 'LabelName') {
    const isMetric = matcher?.name === 'Matcher' && !matcher.getChild('MatchOperator');
    return isMetric ? { role: 'metric', fallback: 'up' } : { role: 'label', fallback: 'job' };
  }
  const parameter = callAround(source, string)?.parameter?.name;
  if (parameter === 'regex') return { role: 'regex', fallback: '.*' };
  return parameter === 'source' ? { role: 'label', fallback: 'job' } : { role: 'text', fallback: name };
}

function fillArgument(source: string, string: SyntaxNode, references: Reference[], lookup: Lookup): Filling {
  const pieces = piecesAround(source, string, references);
  const uses = references.map(({ name }) => ({ name, ...placeInString(source, string, name) }));
  const parts = references.map((reference, i) => {
    const value = lookup(reference) ?? uses[i].fallback;
    return pieces[i] + (uses[i].role === 'regex' ? asPattern(value, reference.format, false) : value);
  });
  return {
    from: string.from,
    to: string.to,
    insert: quote(parts.join('') + pieces[references.length]),
    uses,
  };
}

function fillString(source: string, node: SyntaxNode, token: Token, lookup: Lookup): Filling[] {
  const references = node.from === token.from && node.to === token.to ? referencesInString(source, node) : [];
  if (references.length === 0) return [];
  const operator = node.parent?.getChild('MatchOperator');
  try {
    readString(source, node);
    return [
      operator
        ? fillMatcher(source, node, operator, references, lookup)
        : fillArgument(source, node, references, lookup),
    ];
  } catch (error) {
    // Left as it is, the faulty string is reported with its exact place.
    if (error instanceof QueryError) return [];
    throw error;
  }
}

/** How to fill in every variable of a query, in the order of its text. The query need not parse. */
export function findFillings(source: string, values: VariableValues, window: TimeWindow): Filling[] {
  const references = referencesIn(source);
  if (references.length === 0) return [];
  const tree = parser.parse(source);
  const lookup: Lookup = ({ name, format }) =>
    BUILT_INS.get(name)?.value(window, format) ?? (values.get(name) || undefined);
  const starts = references.map(({ from }) => from);
  return tokensOf(source).flatMap((token) => {
    const inToken = references.slice(countBelow(starts, token.from), countBelow(starts, token.to));
    if (inToken.length === 0 || isComment(token)) return [];
    if (isString(token)) return fillString(source, tree.resolveInner(token.from, 1), token, lookup);
    return inToken.map((reference) =>
      fillCode(source, tree.resolveInner(reference.from, 1), reference, lookup, window),
    );
  });
}
