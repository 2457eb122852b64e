import { addHistograms, subtractHistograms } from '../../model/histogram/arithmetic';
import {
  hasCustomBuckets,
  RESET_HINTS,
  type BucketCounts,
  type NativeHistogram,
  type ResetHint,
} from '../../model/histogram/histogram';
import { parseFloatText } from '../../model/text/numbers';
import { formatCount } from '../../model/text/strings';
import { Cursor } from '../cursor';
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

const NUMBER = /[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|nan)/iy;

function readNumber(cursor: Cursor, expected = 'a number'): number {
  const { at } = cursor;
  const text = cursor.match(NUMBER) ?? cursor.expected(expected);
  if (/nan/i.test(text)) return NaN;
  // As in PromQL, a whole number with a leading zero is octal.
  if (/^[+-]?0[0-7]+$/.test(text)) return parseInt(text, 8);
  return parseFloatText(text) ?? cursor.fail('syntax-error', 'This number is too large.', at);
}

interface HistogramPoint {
  readonly type: 'histogram';
  readonly histogram: NativeHistogram;
  /** Whether `counter_reset_hint` was written out. */
  readonly hintGiven: boolean;
}

function readInteger(cursor: Cursor): number {
  return Number(cursor.match(/[+-]?\d{1,9}(?![\d.])/y) ?? cursor.expected('a whole number'));
}

function readList(cursor: Cursor): number[] {
  const numbers: number[] = [];
  cursor.expect('[');
  for (cursor.skipBlanks(); !cursor.take(']'); cursor.skipBlanks()) {
    numbers.push(readNumber(cursor, 'a number or "]"'));
  }
  return numbers;
}

function readHint(cursor: Cursor): ResetHint {
  return RESET_HINTS.find((hint) => cursor.take(hint)) ?? cursor.expected(`one of ${RESET_HINTS.join(', ')}`);
}

const FIELDS = {
  schema: readInteger,
  sum: readNumber,
  count: readNumber,
  z_bucket: readNumber,
  z_bucket_w: readNumber,
  buckets: readList,
  offset: readInteger,
  n_buckets: readList,
  n_offset: readInteger,
  custom_values: readList,
  counter_reset_hint: readHint,
};

type Fields = { [Name in keyof typeof FIELDS]?: ReturnType<(typeof FIELDS)[Name]> };

function isField(name: string): name is keyof Fields {
  return Object.hasOwn(FIELDS, name);
}

function readFields(cursor: Cursor): Fields {
  const fields: Fields = {};
  cursor.expect('{{');
  for (cursor.skipBlanks(); !cursor.take('}}'); cursor.skipBlanks()) {
    const { at } = cursor;
    const name = cursor.match(/\w*/y) ?? '';
    if (!isField(name)) cursor.expected(`"}}" or one of ${Object.keys(FIELDS).join(', ')}`, at);
    if (name in fields) cursor.fail('syntax-error', `${name} is given twice.`, at);
    cursor.expect(':');
    cursor.skipBlanks();
    Object.assign(fields, { [name]: FIELDS[name](cursor) });
  }
  return fields;
}

function consecutive(counts: number[] = [], first = 0): BucketCounts {
  return { indexes: counts.map((_, i) => first + i), counts };
}

/** Reads `{{schema:1 count:3 buckets:[1 2]}}`. */
function readHistogram(cursor: Cursor): HistogramPoint {
  const fields = readFields(cursor);
  const histogram: NativeHistogram = {
    schema: fields.schema ?? 0,
    count: fields.count ?? 0,
    sum: fields.sum ?? 0,
    zeroThreshold: fields.z_bucket_w ?? 0,
    zeroCount: fields.z_bucket ?? 0,
    positive: consecutive(fields.buckets, fields.offset),
    negative: consecutive(fields.n_buckets, fields.n_offset),
    customValues: fields.custom_values ?? [],
    resetHint: fields.counter_reset_hint ?? 'unknown',
  };
  return { type: 'histogram', histogram, hintGiven: fields.counter_reset_hint !== undefined };
}

export type SeriesPoint =
  | { readonly type: 'float'; readonly value: number }
  | HistogramPoint
  | { readonly type: 'stale' }
  | { readonly type: 'missing' };

type Step = (previous: SeriesPoint) => SeriesPoint;

function readHistogramStep(cursor: Cursor, first: HistogramPoint): Step {
  const { at } = cursor;
  const combine = cursor.match(/[+-]/y) === '+' ? addHistograms : subtractHistograms;
  const step = readHistogram(cursor);
  if (hasCustomBuckets(first.histogram) !== hasCustomBuckets(step.histogram)) {
    cursor.fail('invalid-histogram', 'Custom buckets and exponential buckets cannot be combined.', at);
  }
  if (first.histogram.schema > step.histogram.schema) {
    cursor.fail('invalid-histogram', "The step's schema must be at least that of the first histogram.", at);
  }
  return (previous) =>
    previous.type === 'histogram'
      ? { ...previous, histogram: combine(previous.histogram, step.histogram) }
      : previous;
}

const POINTS: ItemSyntax<SeriesPoint> = {
  missing: { type: 'missing' },
  read(cursor) {
    if (cursor.take('stale')) return { type: 'stale' };
    if (cursor.sees('{{')) return readHistogram(cursor);
    return { type: 'float', value: readNumber(cursor, 'a number, "_", "stale" or a {{histogram}}') };
  },
  readStep(cursor, first) {
    if (first.type === 'histogram') return readHistogramStep(cursor, first);
    const step = readNumber(cursor);
    return (previous) =>
      previous.type === 'float' ? { type: 'float', value: previous.value + step } : previous;
  },
};

/** Expands values such as `1+2x3 _ stale {{count:1}}`, from the index `from` on. */
export function parsePoints(text: string, from = 0): SeriesPoint[] {
  return readSequence(new Cursor(text, from), POINTS);
}
