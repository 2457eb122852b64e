import {
  CUSTOM_BUCKETS_SCHEMA,
  EMPTY_HISTOGRAM,
  type NativeHistogram,
} from '../../model/histogram/histogram';
import {
  formatSeries,
  getLabel,
  METRIC_NAME,
  metricName,
  withLabel,
  type Labels,
} from '../../model/labels/labels';
import { parseFloatText } from '../../model/text/numbers';
import { DROPPED, type Batch } from '../batch';
import type { ReadContext } from '../context';
import type { SampleRange } from '../time/scrapes';

/** What one classic series is to its histogram. */
interface Role {
  readonly histogram: number;
  readonly part: 'sum' | 'count' | number;
}

function roleOf(labels: Labels, batch: Batch): Role | undefined {
  const [, family, suffix] = /^(.+)_(bucket|g?sum|g?count)$/s.exec(metricName(labels)) ?? [];
  if (family === undefined) return undefined;
  const part =
    suffix === 'bucket' ? parseFloatText(getLabel(labels, 'le')) : suffix.endsWith('sum') ? 'sum' : 'count';
  if (part === undefined || Number.isNaN(part)) return undefined;
  return { histogram: batch.table.idOf(withLabel(withLabel(labels, 'le', ''), METRIC_NAME, family)), part };
}

/** `undefined` when the buckets are not those of a histogram. */
function toNative(parts: Map<Role['part'], number>, gauge: boolean): NativeHistogram | undefined {
  const bounds = [...parts.keys()].filter((part) => typeof part === 'number').sort((a, b) => a - b);
  const cumulative = bounds.map((bound) => parts.get(bound) ?? 0);
  const count = parts.get('count') ?? cumulative[cumulative.length - 1];
  if (bounds.at(-1) === Infinity) bounds.pop();
  else cumulative.push(count);
  const counts = cumulative.map((total, i) => total - (cumulative[i - 1] ?? 0));
  if (cumulative.at(-1) !== count || !counts.every((each) => each >= 0)) return undefined;
  const indexes = [...counts.keys()].filter((index) => counts[index] > 0);
  return {
    ...EMPTY_HISTOGRAM,
    schema: CUSTOM_BUCKETS_SCHEMA,
    count,
    sum: parts.get('sum') ?? 0,
    positive: { indexes, counts: indexes.map((index) => counts[index]) },
    customValues: bounds,
    resetHint: gauge ? 'gauge' : 'unknown',
  };
}

/** The samples of each would-be histogram, by series and time. */
async function gather(
  { batch, pacer }: ReadContext,
  { from, to }: SampleRange,
  roles: Map<number, Role | undefined>,
) {
  const points = new Map<number, Map<number, number[]>>();
  for (let sample = from; sample < to; sample++) {
    if (pacer.due()) await pacer.pause();
    const series = batch.series[sample];
    if (series === DROPPED) continue;
    if (!roles.has(series)) roles.set(series, roleOf(batch.labelsAt(sample), batch));
    const role = roles.get(series);
    if (!role) continue;
    const byTime = points.get(role.histogram) ?? new Map<number, number[]>();
    const samples = byTime.get(batch.times[sample]) ?? [];
    samples.push(sample);
    points.set(role.histogram, byTime.set(batch.times[sample], samples));
  }
  return points;
}

/**
 * Turns the classic histograms among a file's samples, or a range of them, into native ones with custom buckets.
 * One that already has a native twin, or whose buckets do not add up, stays as it is.
 */
export async function convertClassic(
  context: ReadContext,
  { from = 0, to = context.batch.length, keepClassic = false } = {},
): Promise<void> {
  const { batch, pacer } = context;
  const roles = new Map<number, Role | undefined>();
  const movedTo = new Map<number, number>();
  for (const [series, byTime] of await gather(context, { from, to }, roles)) {
    if (roles.has(series)) continue;
    const labels = batch.table.labels[series];
    const gauge = batch.families.get(metricName(labels))?.type === 'gaugehistogram';
    for (const [time, samples] of byTime) {
      if (pacer.due(samples.length)) await pacer.pause();
      const parts = new Map<Role['part'], number>();
      for (const sample of samples.toReversed()) {
        const value = batch.valueAt(sample);
        if (typeof value === 'number') parts.set(roles.get(batch.series[sample])?.part ?? NaN, value);
      }
      const hasBuckets = samples.some((sample) => typeof roles.get(batch.series[sample])?.part === 'number');
      if (!hasBuckets) continue;
      const value = parts.size === 0 ? 'stale' : toNative(parts, gauge);
      batch.line = batch.lines[samples[0]];
      if (value === undefined) {
        const message = `${formatSeries(labels)} stays classic where its buckets fall or do not end at its count.`;
        context.diagnostics.warnOnce('inconsistent-histogram', message, batch.positionOf(samples[0]));
        continue;
      }
      const converted = batch.add(series, time, value, batch.startTimes?.[samples[0]]);
      for (const sample of keepClassic ? [] : samples) {
        batch.series[sample] = DROPPED;
        movedTo.set(sample, converted);
      }
    }
  }
  batch.exemplars.forEach(({ sample, exemplar }, i) => {
    batch.exemplars[i] = { sample: movedTo.get(sample) ?? sample, exemplar };
  });
  if (movedTo.size > 0)
    context.notes.add('Classic histograms were converted to native ones with custom buckets.');
}
