import type { Labels } from '../../model/labels/labels';
import { formatDuration, MINUTE, parseDuration } from '../../model/time/duration';
import type { ReadContext } from '../context';
import { Cursor } from '../cursor';
import { LineError } from '../errors';
import { storable } from '../histograms/spans';
import { PROMQL_LABELS, readSeriesName } from '../series-name';
import { parsePoints, readSequence, type ItemSyntax, type SeriesPoint } from './points';

/** As in promtool's unit tests. */
export const DEFAULT_STEP = MINUTE;

interface WrittenSeries {
  readonly labels: Labels;
  readonly points: readonly SeriesPoint[];
  readonly step: number;
  /** Each point's start time less its time. */
  readonly offsets?: readonly (number | undefined)[];
}

/** Adds a series whose first point is at time zero. */
export function addPoints(context: ReadContext, { labels, points, step, offsets }: WrittenSeries): void {
  const { batch, notes } = context;
  if (labels.length === 0) throw new LineError('missing-name', 'A series needs a name or a label.');
  if (points.length === 0)
    throw new LineError(
      'missing-value',
      'The series has no values. Write them after it: up 1 1 0 or up 0+10x60.',
    );
  const series = batch.table.idOf(labels);
  points.forEach((point, i) => {
    if (point.type === 'missing') return;
    const value =
      point.type === 'float' ? point.value : point.type === 'stale' ? 'stale' : storable(point.histogram);
    const offset = offsets?.[i];
    batch.add(series, i * step, value, offset === undefined ? 0 : i * step + offset);
  });
  context.relativeTimes = true;
  notes.add(`Points are ${formatDuration(step)} apart, counted from time zero.`);
}

export type SeriesLine =
  | { readonly kind: 'samples'; readonly labels: Labels; readonly points: readonly SeriesPoint[] }
  /** `series@st …`: for each point of the series' own line, its start time less its time. */
  | {
      readonly kind: 'startTimes';
      readonly labels: Labels;
      readonly offsets: readonly (number | undefined)[];
    };

function readOffset(cursor: Cursor): number {
  const { at } = cursor;
  const sign = cursor.match(/[+-]?/y) === '-' ? -1 : 1;
  const duration = parseDuration(cursor.match(/[\da-wy]*/y) ?? '');
  return sign * (duration ?? cursor.expected('a duration such as -30s', at)) || 0;
}

const OFFSETS: ItemSyntax<number | undefined> = {
  missing: undefined,
  read: readOffset,
  readStep(cursor) {
    const step = readOffset(cursor);
    return (previous = 0) => previous + step;
  },
};

/** Reads one line of a `load` command, such as `up{job="api"} 1x3 0 stale`. Throws a `LineError`. */
export function parseSeriesLine(text: string): SeriesLine {
  const cursor = new Cursor(text);
  cursor.skipBlanks();
  const labels = readSeriesName(cursor, PROMQL_LABELS);
  if (cursor.take('@st')) return { kind: 'startTimes', labels, offsets: readSequence(cursor, OFFSETS) };
  if (cursor.skipBlanks() === 0 && !cursor.done && text[cursor.at - 1] !== '}') cursor.expected('a space');
  return { kind: 'samples', labels, points: parsePoints(text, cursor.at) };
}
