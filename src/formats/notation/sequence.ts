import { formatCount } from '../../model/text/strings';
import type { Cursor } from '../cursor';
import { MAX_POINTS_PER_LINE } from '../limits';

/** How one kind of item is read and stepped in the expanding notation. */
export interface ItemSyntax<Item> {
  readonly missing: Item;
  read(cursor: Cursor): Item;
  /** Reads the `+b` or `-b` of `a+bxn`, and returns how to get from one item to the next. */
  readStep(cursor: Cursor, first: Item): (previous: Item) => Item;
}

function readRepeats(cursor: Cursor, soFar: number): number {
  const { at } = cursor;
  const count = Number(cursor.match(/\d+/y) ?? cursor.expected('a number of repeats after "x"'));
  if (soFar + count > MAX_POINTS_PER_LINE) {
    cursor.fail(
      'count-limit',
      `A line may expand to at most ${formatCount(MAX_POINTS_PER_LINE)} points.`,
      at,
    );
  }
  return count;
}

/** Expands the rest of a line: `a`, `axn`, `a+bxn`, `a-bxn`, `_` and `_xn`, with blanks between. */
export function readSequence<Item>(cursor: Cursor, syntax: ItemSyntax<Item>): Item[] {
  const items: Item[] = [];
  for (cursor.skipBlanks(); !cursor.done && !cursor.sees('#');) {
    if (cursor.take('_')) {
      // `_x3` is three gaps, although `1x3` is four ones.
      const count = cursor.take('x') ? readRepeats(cursor, items.length) : 1;
      for (let i = 0; i < count; i++) items.push(syntax.missing);
    } else {
      let item = syntax.read(cursor);
      const step = cursor.sees('+') || cursor.sees('-') ? syntax.readStep(cursor, item) : undefined;
      if (step && !cursor.sees('x')) cursor.expected('"x" and a number of repeats, as in 1+2x3');
      const repeats = cursor.take('x') ? readRepeats(cursor, items.length) : 0;
      items.push(item);
      for (let i = 0; i < repeats; i++) items.push((item = step ? step(item) : item));
    }
    if (cursor.skipBlanks() === 0 && !cursor.done) cursor.expected('a space');
  }
  return items;
}
