import type { NativeHistogram } from '../../model/histogram/histogram';
import { labelsFromObject, METRIC_NAME } from '../../model/labels/labels';
import type { Exemplar } from '../../model/metadata';
import type { SampleSink, SeriesRef } from '../../model/sink';

/** One series of a target. It reaches the sink with its first sample. */
export interface TargetSeries {
  set(value: number | NativeHistogram): void;
  exemplar(exemplar: Exemplar): void;
}

/** Writes an instance's scrapes, and ends the series that a scrape lacks, as Prometheus does. */
export class Target {
  private readonly sink: SampleSink;
  private readonly identity: Record<string, string>;
  private readonly lastSeen = new Map<SeriesRef, number>();
  private time = 0;

  constructor(sink: SampleSink, job: string, instance: string) {
    this.sink = sink;
    this.identity = { job, instance };
  }

  series(name: string, labels: Record<string, string> = {}): TargetSeries {
    const { sink } = this;
    let known: SeriesRef | undefined;
    const ref = () =>
      (known ??= sink.series(labelsFromObject({ ...labels, ...this.identity, [METRIC_NAME]: name })));
    return {
      set: (value) => {
        this.lastSeen.set(ref(), this.time);
        if (typeof value === 'number') sink.float(ref(), this.time, value);
        else sink.histogram(ref(), this.time, value);
      },
      exemplar: (exemplar) => sink.exemplar(ref(), exemplar),
    };
  }

  scrape(time: number, expose: () => void): void {
    this.time = time;
    expose();
    for (const [ref, seen] of this.lastSeen) {
      if (seen === time) continue;
      this.sink.stale(ref, time);
      this.lastSeen.delete(ref);
    }
  }
}
