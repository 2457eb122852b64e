import { parseAllDocuments, visit, type Document, type ParsedNode, type YAMLError } from 'yaml';
import { countUpTo } from '../model/collections';
import { applyEdits, insertAt, type TextEdit } from '../model/text/span';

// Prometheus lets a value in brackets or quotes go on at any indentation. The YAML standard, and our parser, do not.
const BLOCK_TEXT = String.raw`( *)(?:\S.* )?[|>][-+\d]* *(?:#.*)?\n(?:\1 .*\n| *\n)*`;
const BEFORE_VALUE = String.raw`[ -]*(?:["']?[\w./-]+["']? *: +)?(?:[&!]\S+ +)*(?=[[{"'])`;
/** A block of text, which is passed over; or the start of a line, up to a value in brackets or quotes. */
const LINE_START = new RegExp(`^(?:(?=.*[|>])${BLOCK_TEXT}|(${BEFORE_VALUE}))`, 'gm');

const TOKEN = /(?<![^\s[{,:])(?:"[^"\\]*(?:\\.[^"\\]*)*"|(?:'[^']*')+)|(?<=\s)#[^\n]*|[[\]{}]/gs;
const LINE_END = /[ \t]*(?:#.*)?$/my;

/** Where the value that opens at `from` closes; `undefined` if it does not. */
function endOfValue(text: string, from: number): number | undefined {
  let depth = 0;
  TOKEN.lastIndex = from;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
    if (depth === 0 && token.index > from) return undefined;
    if (token[0] === '[' || token[0] === '{') depth++;
    if (token[0] === ']' || token[0] === '}') depth--;
    if (depth <= 0) return TOKEN.lastIndex;
  }
  return undefined;
}

function missingIndents(text: string): TextEdit[] {
  const edits: TextEdit[] = [];
  LINE_START.lastIndex = 0;
  for (let line = LINE_START.exec(text); line; line = LINE_START.exec(text)) {
    const lead: string | undefined = line[2];
    if (lead === undefined) continue;
    const from = LINE_START.lastIndex;
    const to = endOfValue(text, from);
    if (to === undefined) break;
    // A quote that was left open is closed by the next one, in the middle of some other line.
    LINE_END.lastIndex = LINE_START.lastIndex = to;
    if (!LINE_END.test(text)) continue;
    for (const { index } of text.slice(from, to).matchAll(/\n/g))
      edits.push(insertAt(from + index + 1, ' '.repeat(lead.length + 1)));
  }
  return edits;
}

export interface Indented {
  readonly text: string;
  /** Where a position in the indented text lies in the text as it was written. */
  written(at: number): number;
}

/** The text with the further lines of such values indented as the standard asks. */
function indentValues(text: string): Indented {
  const edits = missingIndents(text);
  const added = [0];
  const starts = edits.map(({ from, insert }, i) => {
    added.push(added[i] + insert.length);
    return from + added[i];
  });
  return {
    text: applyEdits(text, edits),
    written(at) {
      const passed = countUpTo(starts, at);
      return passed === 0 ? at : Math.max(edits[passed - 1].from, at - added[passed]);
    },
  };
}

const OPTIONS = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false };

const SUGGESTIONS = new Map([
  ['BAD_DQ_ESCAPE', ' In double quotes a backslash must be doubled; in single quotes it need not be.'],
  ['UNEXPECTED_TOKEN', ' A value that starts with [ or { needs quotes.'],
]);

const TAB_MESSAGE = 'This is not valid YAML: a tab indents this line. YAML allows only spaces there.';

interface ParsedDocument {
  readonly contents: ParsedNode | null;
  /** The first only, since later ones mostly follow from it. */
  readonly error?: { readonly message: string; readonly range: readonly number[] };
}

/** Prometheus lets a comment touch what it follows. */
function isFatal({ message }: YAMLError): boolean {
  return !message.startsWith('Comments must be separated');
}

/** The parser misses a closing quote only at the end of the text, which may be far from the opening one. */
function rangeOf({ message, pos }: YAMLError, document: Document.Parsed): readonly number[] {
  let found: readonly number[] = pos;
  if (!message.startsWith('Missing closing')) return found;
  visit(document, {
    Scalar(_, { range }) {
      if (range && range[0] < pos[0] && range[1] === pos[0]) found = [range[0], range[0] + 1];
    },
  });
  return found;
}

/** The parser mostly blames what stands beside a tab, on its line or on the one before. */
function tabNear(text: string, at: number): number[] | undefined {
  const lineStart = text.slice(0, at).lastIndexOf('\n') + 1;
  const found = /^(?:.*\r?\n)?? *(\t\s*\S+)/.exec(text.slice(lineStart));
  if (!found) return undefined;
  const end = lineStart + found[0].length;
  return [end - found[1].length, end];
}

function parse(text: string): ParsedDocument[] {
  return parseAllDocuments(text, OPTIONS).map((document) => {
    const { contents, errors } = document;
    const error = errors.find(isFatal);
    if (!error) return { contents };
    const tab = tabNear(text, error.pos[0]);
    if (tab) return { contents, error: { message: TAB_MESSAGE, range: tab } };
    const message = `This is not valid YAML: ${error.message}.${SUGGESTIONS.get(error.code) ?? ''}`;
    return { contents, error: { message, range: rangeOf(error, document) } };
  });
}

/** Parses as leniently as Prometheus does. `written` leads from the parser's positions to those in the text. */
export function parseLeniently(text: string): { parsed: ParsedDocument[]; written: Indented['written'] } {
  const parsed = parse(text);
  const indented = parsed.some(({ error }) => error) ? indentValues(text) : undefined;
  return indented && indented.text !== text
    ? { parsed: parse(indented.text), written: indented.written }
    : { parsed, written: (at) => at };
}
