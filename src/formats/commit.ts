import { getLabel, metricName, withLabel, type Labels } from '../model/labels/labels';
import type { SampleSink } from '../model/sink';
import { formatTime } from '../model/time/time';
import { DROPPED } from './batch';
import type { ReadContext } from './context';
import type { FileReport } from './report';

/** A sink that can tell when it drops a sample because the series has another value at that time. */
export interface LoadSink extends SampleSink {
  onConflict?: ((labels: Labels, time: number) => void) | undefined;
}

export type Contents = Pick<FileReport, 'series' | 'samples' | 'span' | 'hasHistograms'>;

const NO_REF = -1;

/** As on a scrape, a series' own `instance` gives way to the target's. */
function withInstance(labels: Labels, instance: string | undefined): Labels {
  if (instance === undefined) return labels;
  const own = getLabel(labels, 'instance');
  return withLabel(own === '' ? labels : withLabel(labels, 'exported_instance', own), 'instance', instance);
}

function isBucket(labels: Labels): boolean {
  return (
    metricName(labels).endsWith('_bucket') && (getLabel(labels, 'le') || getLabel(labels, 'vmrange')) !== ''
  );
}

/** Writes a file's samples, all of which have times by now, to the sink. */
export async function commit(
  { batch, instance, diagnostics, pacer }: ReadContext,
  sink: LoadSink,
): Promise<Contents> {
  const refs = new Float64Array(batch.table.labels.length).fill(NO_REF);
  let [sample, seriesCount, samples, start, end, hasHistograms] = [0, 0, 0, Infinity, -Infinity, false];
  const { onConflict } = sink;
  sink.onConflict = (_, time) => {
    if (batch.valueAt(sample) !== 'stale') samples--;
    const place = batch.positionOf(sample);
    diagnostics.warn(
      'conflicting-sample',
      `The series ${place.text} already has another value at ${formatTime(time)}; the first is kept.`,
      place,
    );
  };
  try {
    for (const [family, metadata] of batch.families) sink.metadata(family, metadata);
    for (; sample < batch.length; sample++) {
      if (pacer.due()) await pacer.pause();
      const series = batch.series[sample];
      if (series === DROPPED) continue;
      if (refs[series] === NO_REF) {
        refs[series] = sink.series(withInstance(batch.labelsAt(sample), instance));
        seriesCount++;
        hasHistograms ||= isBucket(batch.labelsAt(sample));
      }
      const ref = refs[series];
      const time = batch.times[sample];
      const value = batch.valueAt(sample);
      const startTime = batch.startTimes?.[sample] || undefined;
      if (value === 'stale') {
        sink.stale(ref, time);
        continue;
      }
      if (typeof value === 'number') sink.float(ref, time, value, startTime);
      else {
        sink.histogram(ref, time, value, startTime);
        hasHistograms = true;
      }
      samples++;
      if (time < start) start = time;
      if (time > end) end = time;
    }
  } finally {
    sink.onConflict = onConflict;
  }
  for (const { sample: owner, exemplar } of batch.exemplars) {
    const ref = refs[batch.series[owner]] ?? NO_REF;
    if (ref !== NO_REF)
      sink.exemplar(ref, Number.isNaN(exemplar.time) ? { ...exemplar, time: batch.times[owner] } : exemplar);
  }
  return { series: seriesCount, samples, span: start <= end ? { start, end } : undefined, hasHistograms };
}
