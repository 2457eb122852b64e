import { addHistograms, subtractHistograms } from '../../model/histogram/arithmetic';
import { hasCustomBuckets } from '../../model/histogram/histogram';
import { Cursor } from '../cursor';
import { readHistogram, type HistogramPoint } from './histogram';
import { readNumber } from './number';
import { readSequence, type ItemSyntax } from './sequence';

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
    cursor.fail('Custom buckets and exponential buckets cannot be combined.', at);
  }
  if (first.histogram.schema > step.histogram.schema) {
    cursor.fail("The step's schema must be at least that of the first histogram.", at);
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
