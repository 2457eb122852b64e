/** A stretch of text by UTF-16 offsets; `to` is not included. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Replaces a span with other text. */
export interface TextEdit extends Span {
  readonly insert: string;
}

export function insertAt(at: number, insert: string): TextEdit {
  return { from: at, to: at, insert };
}

/** Applies edits that do not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let edited = '';
  let copiedTo = 0;
  for (const { from, to, insert } of edits.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    edited += text.slice(copiedTo, from) + insert;
    copiedTo = to;
  }
  return edited + text.slice(copiedTo);
}

/** Both count from 1. */
export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
