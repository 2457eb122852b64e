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

/** The width of the text that must share a line with what comes before `from`. */
function unbreakableWidth(pieces: readonly Piece[], from: number, following: number): number {
  let width = 0;
  for (let i = from; i < pieces.length; i++) {
    const piece = pieces[i];
    if (typeof piece !== 'string') return width;
    width += piece.length;
  }
  return width + following;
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

  function place(piece: Piece, depth: number, flat: boolean, following: number): void {
    if (typeof piece === 'string') return write(piece, depth);
    if (piece.kind === 'break') return flat ? write(piece.flat, depth) : endLine();
    if (piece.kind === 'comment') {
      if (piece.ownLine) endLine();
      write(` ${piece.text}`, depth);
      return endLine();
    }
    const used = line.length || depth * INDENT.length;
    const fits = flat || (piece.kind === 'group' && used + piece.width + following <= width);
    placeAll(piece.pieces, piece.kind === 'indent' && !flat ? depth + 1 : depth, fits, following);
  }

  function placeAll(pieces: readonly Piece[], depth: number, flat: boolean, following: number): void {
    pieces.forEach((piece, i) => {
      const isNest = typeof piece !== 'string' && 'pieces' in piece;
      place(piece, depth, flat, isNest ? unbreakableWidth(pieces, i + 1, following) : 0);
    });
  }

  placeAll(root, 0, false, 0);
  endLine();
  return lines.join('\n');
}
