import { labelsFrom, METRIC_NAME, type LabelEntry, type Labels } from '../../model/labels/labels';
import type { Cursor } from '../cursor';
import { readSeriesName, type LabelSyntax } from '../series-name';

/** A histogram's lines take turns between buckets, sum, count and time of creation. */
const MAX_SHAPES = 4;
/** Without escapes, quoted names or stray blanks; any other is left to the full parser. */
const PLAIN_SERIES = /^([\w:]+)\{\w+="[^"\\]*"(?:, ?\w+="[^"\\]*"){0,63},?\}$/;

/** The copy drops the room to grow that `filter` leaves. */
function withoutEmpty(labels: Labels): Labels {
  return labels.filter((_, i) => labels[i % 2 === 0 ? i + 1 : i] !== '').slice();
}

/** How series are written that differ only in their labels' values. */
class Shape {
  /** The text around the values, without their quotes. */
  private readonly pieces: readonly string[];
  /** Where each value goes in `latest`. */
  private readonly slots: readonly number[];
  /** The labels that were read last, empty ones too. */
  private readonly latest: string[];

  constructor(name: string, spelling: string) {
    this.pieces = spelling.split('"').filter((_, i) => i % 2 === 0);
    const names = this.pieces
      .slice(0, -1)
      .map((piece, i) => piece.slice(i === 0 ? name.length + 1 : 1, -1).trimStart());
    const entries = names.map((label): LabelEntry => [label, label]);
    this.latest = [...labelsFrom([[METRIC_NAME, name], ...entries])];
    this.slots = names.map((label) => this.latest.findIndex((text, i) => i % 2 === 0 && text === label) + 1);
  }

  /** Moves the cursor only if the line has this shape. */
  read(cursor: Cursor): Labels | undefined {
    const { pieces, slots, latest } = this;
    const { text } = cursor;
    let { at } = cursor;
    let hasEmpty = false;
    for (let i = 0; ; i++) {
      if (text.slice(at, (at += pieces[i].length)) !== pieces[i]) return undefined;
      if (i === slots.length) break;
      const end = text.indexOf('"', at + 1);
      if (text[at] !== '"' || end < 0) return undefined;
      const value = text.slice(at + 1, end);
      // Keeping the string of the line before saves memory, and makes it quick to compare and look up.
      if (value !== latest[slots[i]]) {
        if (value.includes('\\')) return undefined;
        latest[slots[i]] = value;
      }
      hasEmpty ||= value === '';
      at = end + 1;
    }
    cursor.at = at;
    return hasEmpty ? withoutEmpty(latest) : latest.slice();
  }
}

/** Reads series names. Most have the labels of a line just above, so those need not be checked and sorted again. */
export class SeriesShapes {
  private readonly recent: Shape[] = [];
  private readonly syntax: LabelSyntax;

  constructor(syntax: LabelSyntax) {
    this.syntax = syntax;
  }

  read(cursor: Cursor): Labels {
    for (const shape of this.recent) {
      const labels = shape.read(cursor);
      if (labels) return labels;
    }
    const { at } = cursor;
    const labels = readSeriesName(cursor, this.syntax);
    const plain = PLAIN_SERIES.exec(cursor.text.slice(at, cursor.at));
    if (plain && this.recent.unshift(new Shape(plain[1], plain[0])) > MAX_SHAPES) this.recent.pop();
    return labels;
  }
}
