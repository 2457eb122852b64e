import type { Labels } from '../../model/labels/labels';
import { parseDuration } from '../../model/time/duration';
import { Cursor } from '../cursor';
import { PROMQL_LABELS, readSeriesName } from '../series-name';
import { parsePoints, type SeriesPoint } from './points';
import { readSequence, type ItemSyntax } from './sequence';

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
