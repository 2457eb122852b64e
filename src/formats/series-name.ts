import { labelsFrom, METRIC_NAME, type LabelEntry, type Labels } from '../model/labels/labels';
import { unquote } from '../model/text/unquote';
import { quoteBriefly, type Cursor } from './cursor';

/** Strings as PromQL and Go write them: in double quotes, single quotes or backticks. */
export const PROMQL_LABELS: LabelSyntax = {
  string(cursor) {
    const { at } = cursor;
    const delimiter = cursor.match(/["'`]/y);
    if (delimiter === undefined) return undefined;
    while (!cursor.take(delimiter)) {
      if (cursor.done) cursor.fail('syntax-error', 'This string has no closing quote.', at);
      cursor.at += delimiter !== '`' && cursor.sees('\\') ? 2 : 1;
    }
    return unquote(cursor.text.slice(at, cursor.at), (_, { from }) =>
      cursor.fail('syntax-error', 'This is not a valid escape. Write a backslash as \\\\.', at + from),
    );
  },
};

export const PLAIN_METRIC_NAME = /[a-zA-Z_:][a-zA-Z0-9_:]*/y;
const PLAIN_LABEL_NAME = /[a-zA-Z_][a-zA-Z0-9_]*/y;

export type LooseSyntax = 'blank' | 'trailing comma' | 'missing comma';

/** What differs between the formats that write a series as `name{label="value"}`. */
export interface LabelSyntax {
  /** Takes a quoted string, if one starts here. */
  string(cursor: Cursor): string | undefined;
  /** Hears of what only some formats allow. Without it, a missing comma is an error. */
  onLooseSyntax?(kind: LooseSyntax, at: number): void;
}

function skipBlanks(cursor: Cursor, syntax: LabelSyntax): void {
  const { at } = cursor;
  if (cursor.skipBlanks() > 0) syntax.onLooseSyntax?.('blank', at);
}

function readEntry(cursor: Cursor, syntax: LabelSyntax): LabelEntry {
  const { at } = cursor;
  const plain = cursor.match(PLAIN_LABEL_NAME);
  const name = plain ?? syntax.string(cursor) ?? cursor.expected('a label name');
  if (name === '') cursor.fail('missing-name', 'A name cannot be empty.', at);
  skipBlanks(cursor, syntax);
  if (plain === undefined && !cursor.sees('=')) return [METRIC_NAME, name];
  if (!cursor.take('=')) cursor.expected(`"=" after the label name ${quoteBriefly(name)}`);
  skipBlanks(cursor, syntax);
  return [name, syntax.string(cursor) ?? cursor.expected('a label value in double quotes')];
}

/** Reads `{a="b", …}` and adds to `entries`. A quoted string on its own is the metric's name. */
export function readBraces(cursor: Cursor, syntax: LabelSyntax, entries: LabelEntry[] = []): LabelEntry[] {
  const names = new Set(entries.map(([name]) => name));
  cursor.expect('{');
  skipBlanks(cursor, syntax);
  while (!cursor.take('}')) {
    const { at } = cursor;
    const entry = readEntry(cursor, syntax);
    if (names.has(entry[0])) {
      const what = entry[0] === METRIC_NAME ? 'The metric name' : `The label ${quoteBriefly(entry[0])}`;
      cursor.fail('duplicate-label', `${what} is given twice.`, at);
    }
    names.add(entry[0]);
    entries.push(entry);
    skipBlanks(cursor, syntax);
    if (cursor.sees('}')) continue;
    const comma = cursor.at;
    if (!cursor.take(',')) {
      if (!syntax.onLooseSyntax || !/^\w+=/.test(cursor.text.slice(comma))) cursor.expected('"," or "}"');
      syntax.onLooseSyntax('missing comma', comma);
    }
    skipBlanks(cursor, syntax);
    if (cursor.sees('}')) syntax.onLooseSyntax?.('trailing comma', comma);
  }
  return entries;
}

// A brace after the name opens labels, unless it opens a histogram: `{{…}}` or `{count:…}`.
const BRACES_AHEAD = /[ \t]*(?=\{(?!\{|g?count:))/y;

/** Reads `name`, `name{…}` or `{…}`, and stops right after it. */
export function readSeriesName(cursor: Cursor, syntax: LabelSyntax): Labels {
  const name = cursor.match(PLAIN_METRIC_NAME);
  const entries: LabelEntry[] = name === undefined ? [] : [[METRIC_NAME, name]];
  const { at } = cursor;
  const gap = cursor.match(BRACES_AHEAD);
  if (gap) syntax.onLooseSyntax?.('blank', at);
  if (gap !== undefined) readBraces(cursor, syntax, entries);
  else if (name === undefined) cursor.expected('a metric name');
  return labelsFrom(entries);
}
