import { addHistograms } from '../model/histogram/arithmetic';
import type { NativeHistogram } from '../model/histogram/histogram';
import { areCompatible, haveDifferentBounds } from '../model/histogram/layout';
import { formatSeries, labelsKey } from '../model/labels';
import { formatFloatFixed } from '../model/numbers';
import { addComposite, type Composite } from './histograms/expand';
import type { Delta, Reading } from './reading';

interface Total {
  readonly startTime: number;
  readonly time: number;
  readonly value: Delta['value'];
}

/** `undefined` when the two cannot be added without losing bounds. */
function plus(total: Delta['value'], delta: Delta['value']): Delta['value'] | undefined {
  if (typeof total === 'number' || typeof delta === 'number') {
    return typeof total === 'number' && typeof delta === 'number' ? total + delta : undefined;
  }
  return areCompatible(total, delta) && !haveDifferentBounds(total, delta)
    ? addHistograms(total, delta)
    : undefined;
}

/** The classic series of a histogram with custom buckets, as OTLP's receiver names them. */
export function asClassic(
  { customValues, positive, count, sum }: NativeHistogram,
  hasSum: boolean,
): Composite {
  const counts = new Map(positive.indexes.map((index, i) => [index, positive.counts[i]]));
  let total = 0;
  const parts = customValues.map((bound, i) => ({ bound, value: (total += counts.get(i) ?? 0) }));
  parts.push({ bound: Infinity, value: count });
  return { label: 'le', parts, count, sum: hasSum ? sum : undefined, formatBound: formatFloatFixed };
}

function write({ batch }: Reading, { labels, classic, exemplars }: Delta, total: Total): void {
  const { time, value, startTime } = total;
  if (classic && typeof value !== 'number')
    addComposite(batch, labels, asClassic(value, classic.hasSum), total, exemplars);
  else batch.addExemplars(batch.addLabelled(labels, time, value, startTime), exemplars);
}

/** Turns the deltas of one target's files into running totals, each written to the file it came from. */
export async function accumulateDeltas(readings: readonly Reading[]): Promise<void> {
  const all = readings.flatMap((reading) => reading.deltas.map((delta) => ({ reading, delta })));
  all.sort((a, b) => a.delta.time - b.delta.time || a.delta.startTime - b.delta.startTime);
  const totals = new Map<string, Total>();
  for (const { reading, delta } of all) {
    if (reading.pacer.due(10)) await reading.pacer.pause();
    const key = labelsKey(delta.labels);
    const before = totals.get(key);
    if (before?.time === delta.time) {
      reading.problems.warnOnce(
        `${formatSeries(delta.labels)} has two deltas for one time; the first is kept.`,
      );
      continue;
    }
    const value = before && plus(before.value, delta.value);
    if (before && value === undefined) {
      reading.problems.warnOnce(
        `The buckets of ${formatSeries(delta.labels)} change, so its totals start again there.`,
      );
    }
    const startTime = before && value !== undefined ? before.startTime : delta.startTime;
    const total = { startTime, time: delta.time, value: value ?? delta.value };
    totals.set(key, total);
    write(reading, delta, total);
    reading.notes.add('Deltas were added up into running totals.');
  }
}
