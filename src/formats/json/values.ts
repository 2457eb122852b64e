import { errorMessage } from '../../model/text/strings';
import type { ReadContext } from '../context';
import { quoteBriefly } from '../cursor';
import { LineError, tooLarge } from '../errors';
import type { ByteStream } from '../input/byte-stream';
import { TERMINAL_NOTE, TerminalLines } from '../input/terminal';
import { readLines } from '../input/text';
import { MAX_DOCUMENT_BYTES } from '../limits';

const [QUOTE, BACKSLASH] = [0x22, 0x5c];
/** A string, or whatever else stands between JSON's punctuation. */
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[^\s"{}[\],:]+/g;

/** Where a string that opens at `open` closes; the line's length if it does not. */
function closingQuote(text: string, open: number): number {
  let at = open + 1;
  for (let code; at < text.length && (code = text.charCodeAt(at)) !== QUOTE;)
    at += code === BACKSLASH ? 2 : 1;
  return Math.min(at, text.length);
}

/** Editing by hand leaves commas before closing brackets. They become spaces, so that positions stay true. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(
      text.replace(/("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)|,(?=\s*[\]}])/g, (_, string?: string) => string ?? ' '),
    );
  }
}

/** V8 gives no position for a stray word, such as the bare NaN that Python writes. */
function locateSyntaxError(text: string, error: unknown): { message: string; position: number } {
  const [message, position] = errorMessage(error).split(/(?: in JSON)? at position /);
  if (position) return { message, position: parseInt(position) };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (!/^(["\d]|-\d|(true|false|null)$)/.test(token))
      return {
        message: `${quoteBriefly(token)} is not a value; text goes in double quotes`,
        position: index,
      };
  }
  return { message, position: 0 };
}

/** Finds where each top-level value ends, so that JSON, JSON lines and values that `>>` ran together all read alike. */
class ValueSplitter {
  private readonly context: ReadContext;
  private readonly visit: (json: unknown) => void;
  private readonly terminal = new TerminalLines();
  private lines: string[] = [];
  private size = 0;
  private depth = 0;
  private start = { line: 0, column: 0 };

  constructor(context: ReadContext, visit: (json: unknown) => void) {
    this.context = context;
    this.visit = visit;
  }

  addLine(text: string, line: number): void {
    // A line of JSON lines was cut short, and the next is whole.
    if (this.lines.length === 1 && this.size > 2 && /^\{\s*"/.test(text) && !/[[:,]\s*$/.test(this.lines[0]))
      this.finish();
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at];
      if (character === '{' || character === '[') {
        if (this.depth++ > 0) continue;
        from = at;
        this.start = { line, column: at };
      } else if (this.depth === 0) {
        if (!/[\s,]/.test(character)) return this.skipStray(text, line, at);
      } else if (character === '"') at = closingQuote(text, at);
      else if ((character === '}' || character === ']') && --this.depth === 0) {
        this.lines.push(text.slice(from, at + 1));
        this.parse();
      }
    }
    if (this.depth === 0) return;
    this.lines.push(text.slice(from));
    this.size += text.length - from + 1;
    if (this.size > MAX_DOCUMENT_BYTES)
      throw tooLarge('This JSON value', MAX_DOCUMENT_BYTES, this.start.line);
  }

  finish(): void {
    if (this.depth === 0) return;
    const text = this.lines[this.lines.length - 1];
    const place = { line: this.start.line + this.lines.length - 1, text };
    this.reset();
    this.context.skip(
      new LineError('cut-off', 'The JSON is cut off: it ends before its brackets close.', text.length + 1),
      place,
    );
  }

  private skipStray(text: string, line: number, at: number): void {
    if (this.terminal.recognises(text.slice(at))) this.context.notes.add(TERMINAL_NOTE);
    else this.context.skip(new LineError('invalid-json', 'Expected a JSON object.', at + 1), { line, text });
  }

  private reset(): void {
    [this.lines, this.size, this.depth] = [[], 0, 0];
  }

  private parse(): void {
    const { lines, start, context } = this;
    this.reset();
    let json: unknown;
    try {
      json = parseJson(lines.join('\n'));
    } catch (error) {
      const { message, position } = locateSyntaxError(lines.join('\n'), error);
      let [index, at] = [0, position];
      while (index < lines.length - 1 && at > lines[index].length) at -= lines[index++].length + 1;
      const text = index === 0 ? lines[0].padStart(lines[0].length + start.column) : lines[index];
      const column = at + 1 + (index === 0 ? start.column : 0);
      return context.skip(new LineError('invalid-json', `This is not valid JSON: ${message}.`, column), {
        line: start.line + index,
        text,
      });
    }
    context.batch.line = start.line;
    for (const value of Array.isArray(json) ? json : [json]) {
      try {
        this.visit(value);
      } catch (error) {
        context.skip(error, { line: start.line, column: start.column + 1 });
      }
    }
  }
}

/** Visits each top-level object, and each item of a top-level list. `visit` may throw a `LineError` to skip one. */
export async function readJsonValues(
  bytes: ByteStream,
  context: ReadContext,
  visit: (json: unknown) => void,
): Promise<void> {
  const splitter = new ValueSplitter(context, visit);
  await readLines(bytes, context, (text, line) => splitter.addLine(text, line), MAX_DOCUMENT_BYTES);
  splitter.finish();
}
