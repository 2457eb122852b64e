import { countUpTo } from '../../model/collections';
import { applyEdits, insertAt, type TextEdit } from '../../model/text/span';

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
export function indentValues(text: string): Indented {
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
