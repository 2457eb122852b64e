import { addHistograms } from '../../model/histogram/arithmetic';
import type { NativeHistogram } from '../../model/histogram/histogram';
import { areCompatible, haveDifferentBounds } from '../../model/histogram/layout';
import { formatSeries, labelsKey, type Labels } from '../../model/labels/labels';
import type { Exemplar } from '../../model/metadata';
import { formatFloatFixed } from '../../model/text/numbers';
import type { Batch } from '../batch';
import { pastLimit } from '../errors';
import { addComposite, type Composite, type Moment } from '../histograms/expand';
import { MAX_SAMPLES } from '../limits';
import type { Reading } from '../reading';

/** An OTLP data point with its Prometheus labels. */
export interface Point extends Moment {
  readonly labels: Labels;
  readonly value: number | NativeHistogram;
  /** For a histogram with custom buckets that is to be stored as classic series. */
  readonly classic?: { readonly hasSum: boolean };
  readonly exemplars: readonly Exemplar[];
}

/** Unlike a scrape, Prometheus's OTLP receiver writes the bound 1 as `le="1"`. */
function asClassic({ customValues, positive, count, sum }: NativeHistogram, hasSum: boolean): Composite {
  const counts = new Map(positive.indexes.map((index, i) => [index, positive.counts[i]]));
  let total = 0;
  const parts = customValues.map((bound, i) => ({ bound, value: (total += counts.get(i) ?? 0) }));
  parts.push({ bound: Infinity, value: count });
  return { label: 'le', parts, count, sum: hasSum ? sum : undefined, formatBound: formatFloatFixed };
}

export function addPoint(batch: Batch, point: Point): void {
  const { labels, time, startTime, value, classic, exemplars } = point;
  if (classic && typeof value !== 'number')
    addComposite(batch, labels, asClassic(value, classic.hasSum), point, exemplars);
  else batch.addExemplars(batch.addLabelled(labels, time, value, startTime), exemplars);
}

/** Until it is added up, a delta takes the memory of about this many floats. */
const DELTA_WEIGHT = 10;

export function keepDelta({ deltas, batch }: Reading, delta: Point): void {
  if (deltas.push(delta) * DELTA_WEIGHT > batch.room)
    throw pastLimit(MAX_SAMPLES, "floats' worth of samples");
}

/** `undefined` when the two cannot be added without losing bounds. */
function plus(total: Point['value'], delta: Point['value']): Point['value'] | undefined {
  if (typeof total === 'number' || typeof delta === 'number') {
    return typeof total === 'number' && typeof delta === 'number' ? total + delta : undefined;
  }
  return areCompatible(total, delta) && !haveDifferentBounds(total, delta)
    ? addHistograms(total, delta)
    : undefined;
}

/** Turns the deltas of one target's files into running totals, each written to the file it came from. */
export async function accumulateDeltas(readings: readonly Reading[]): Promise<void> {
  const all = readings.flatMap((reading) => reading.deltas.map((delta) => ({ reading, delta })));
  all.sort((a, b) => a.delta.time - b.delta.time || a.delta.startTime - b.delta.startTime);
  const latest = new Map<string, { readonly delta: Point; readonly total: Point }>();
  for (const { reading, delta } of all) {
    const { batch, notes, pacer, problems } = reading;
    if (pacer.due(10)) await pacer.pause();
    const key = labelsKey(delta.labels);
    const before = latest.get(key);
    if (before?.delta.time === delta.time && before.delta.startTime === delta.startTime) {
      problems.warnOnce(
        `${formatSeries(delta.labels)} has two deltas for one interval; only the first is counted.`,
      );
      continue;
    }
    const value = before && plus(before.total.value, delta.value);
    if (before && value === undefined) {
      problems.warnOnce(
        `The buckets of ${formatSeries(delta.labels)} change, so its totals start again there.`,
      );
    }
    const total =
      before && value !== undefined ? { ...delta, value, startTime: before.total.startTime } : delta;
    latest.set(key, { delta, total });
    batch.line = 0;
    addPoint(batch, total);
    notes.add('Deltas were added up into running totals.');
  }
}
