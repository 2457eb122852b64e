import type { Labels } from '../../model/labels/labels';
import { formatDuration, MINUTE } from '../../model/time/duration';
import type { ReadContext } from '../context';
import { LineError } from '../errors';
import { storable } from '../histograms/spans';
import type { SeriesPoint } from './points';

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
