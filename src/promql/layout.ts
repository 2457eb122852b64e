// Lays text out in lines: a group stays on one line if it fits, and otherwise breaks at all its own breaks.

export type Piece =
  | string
  | { readonly kind: 'break'; readonly flat: string }
  | { readonly kind: 'comment'; readonly text: string; readonly ownLine: boolean }
  | { readonly kind: 'group' | 'indent'; readonly pieces: readonly Piece[]; readonly width: number };

const INDENT = '  ';

/** A space or a line break. */
export const SPACE: Piece = { kind: 'break', flat: ' ' };

/** Nothing or a line break. */
export const SEAM: Piece = { kind: 'break', flat: '' };

function flatWidth(piece: Piece): number {
  if (typeof piece === 'string') return piece.length;
  if (piece.kind === 'comment') return Infinity;
  return piece.kind === 'break' ? piece.flat.length : piece.width;
}

function isComment(piece: Piece): boolean {
  return typeof piece !== 'string' && piece.kind === 'comment';
}

function nest(kind: 'group' | 'indent', pieces: readonly Piece[]): Piece {
  return { kind, pieces, width: pieces.reduce((sum, piece) => sum + flatWidth(piece), 0) };
}

/** Comments at its edges are put outside it, where they do not force it to break. */
export function group(pieces: readonly Piece[]): Piece[] {
  const from = pieces.findIndex((piece) => !isComment(piece));
  const to = pieces.findLastIndex((piece) => !isComment(piece)) + 1;
  return [...pieces.slice(0, from), nest('group', pieces.slice(from, to)), ...pieces.slice(to)];
}

export function indent(pieces: readonly Piece[]): Piece {
  return nest('indent', pieces);
}

export function layOut(root: readonly Piece[], width: number): string {
  const lines: string[] = [];
  // A line takes its indentation from the first text that lands on it.
  let line = '';
  const endLine = () => {
    if (line !== '') lines.push(line.trimEnd());
    line = '';
  };
  const write = (text: string, depth: number) => {
    if (line !== '') line += text;
    else if (text.trim() !== '') line = INDENT.repeat(depth) + text.trimStart();
  };

  function place(piece: Piece, depth: number, flat: boolean): void {
    if (typeof piece === 'string') return write(piece, depth);
    if (piece.kind === 'break') return flat ? write(piece.flat, depth) : endLine();
    if (piece.kind === 'comment') {
      if (piece.ownLine) endLine();
      write(` ${piece.text}`, depth);
      return endLine();
    }
    const fits = piece.kind === 'group' && (line.length || depth * INDENT.length) + piece.width <= width;
    const inner = piece.kind === 'indent' ? depth + 1 : depth;
    for (const child of piece.pieces) place(child, inner, flat || fits);
  }

  for (const piece of root) place(piece, 0, false);
  endLine();
  return lines.join('\n');
}
