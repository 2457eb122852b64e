import { parseAllDocuments, visit, type Document, type ParsedNode, type YAMLError } from 'yaml';
import { indentValues, type Indented } from './indent';

const OPTIONS = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false };

const ADVICE = new Map([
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
    const message = `This is not valid YAML: ${error.message}.${ADVICE.get(error.code) ?? ''}`;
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
