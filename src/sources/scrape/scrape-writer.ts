import type { NativeHistogram } from '../../model/histogram/histogram';
import { compareLabels, getLabel, withLabel, type Labels } from '../../model/labels/labels';
import type { Exemplar, MetricMetadata } from '../../model/metadata';
import type { SampleSink, SeriesRef } from '../../model/sink';
import type { Store } from '../../store/store';
import { addressOf, type Connection } from '../http/connection';
import { MAX_SAMPLE_LEAD, MAX_SAMPLE_AGE } from './limits';
import {
  FLOAT_BYTES,
  histogramBytes,
  labelBytes,
  MARKER_BYTES,
  seriesBytes,
  START_TIME_BYTES,
} from './memory-budget';

const JOB = 'scrape';

/** Each target's `instance` and `job`. The instance is its host and port, with more only where those are shared. */
export function targetLabels(targets: readonly Connection[]): Labels[] {
  const urls = targets.map((target) => new URL(addressOf(target)));
  const names = urls.map(({ host, pathname }) =>
    urls.filter((other) => other.host === host).length > 1 ? host + pathname : host,
  );
  return names.map((name, i) => [
    'instance',
    names.indexOf(name) === i ? name : `${name}#${i + 1}`,
    'job',
    JOB,
  ]);
}

/** As in Prometheus, a scraped label that is in the way becomes `exported_NAME`. */
export function withTargetLabels(scraped: Labels, target: Labels): Labels {
  let labels = scraped;
  for (let i = 0; i < target.length; i += 2) {
    const name = target[i];
    const own = getLabel(labels, name);
    let free = name;
    while (getLabel(labels, free) !== '') free = `exported_${free}`;
    labels = withLabel(own === '' ? labels : withLabel(labels, free, own), name, target[i + 1]);
  }
  return labels;
}

/** Puts one scrape into a recording's store, and notes what it put there. */
export class ScrapeWriter implements SampleSink {
  /** The series that go stale when a scrape lacks them. One with its own timestamps never does. */
  readonly present = new Set<SeriesRef>();
  sampleBytes = 0;
  seriesBytes = 0;
  /** Samples left out because their own timestamp is far from the scrape's. */
  outOfBounds = 0;
  private readonly store: Store;
  private readonly target: Labels;
  private readonly time: number;
  /** A series enters the store with its first sample, so that one whose samples are all left out takes no room. */
  private readonly scraped: { labels: Labels; ref?: SeriesRef }[] = [];

  constructor(store: Store, target: Labels, time: number) {
    this.store = store;
    this.target = target;
    this.time = time;
  }

  series(labels: Labels): SeriesRef {
    return this.scraped.push({ labels: withTargetLabels(labels, this.target) }) - 1;
  }

  float(series: SeriesRef, time: number, value: number, startTime?: number): void {
    const ref = this.admit(series, time, FLOAT_BYTES + (startTime ? START_TIME_BYTES : 0));
    if (ref !== undefined) this.store.float(ref, time, value, startTime);
  }

  histogram(series: SeriesRef, time: number, histogram: NativeHistogram, startTime?: number): void {
    const ref = this.admit(series, time, histogramBytes(histogram));
    if (ref !== undefined) this.store.histogram(ref, time, histogram, startTime);
  }

  stale(series: SeriesRef, time: number): void {
    const ref = this.admit(series, time, MARKER_BYTES);
    if (ref !== undefined) this.store.stale(ref, time);
  }

  exemplar(series: SeriesRef, exemplar: Exemplar): void {
    const { ref } = this.scraped[series];
    const known = ref === undefined ? undefined : this.store.index.get(ref)?.exemplars;
    if (ref === undefined || !known || exemplar.time > this.time + MAX_SAMPLE_LEAD) return;
    // A target repeats an exemplar until it has another, and one with no time of its own takes each scrape's.
    const last = known.at(-1);
    const repeated =
      last && Object.is(last.value, exemplar.value) && compareLabels(last.labels, exemplar.labels) === 0;
    if (repeated && exemplar.time === this.time) return;
    const before = known.length;
    this.store.exemplar(ref, exemplar);
    if (this.store.index.get(ref)?.exemplars.length !== before)
      this.sampleBytes += labelBytes(exemplar.labels);
  }

  metadata(family: string, metadata: MetricMetadata): void {
    this.store.metadata(family, metadata);
  }

  private admit(series: SeriesRef, time: number, bytes: number): SeriesRef | undefined {
    if (time < this.time - MAX_SAMPLE_AGE || time > this.time + MAX_SAMPLE_LEAD) {
      this.outOfBounds++;
      return undefined;
    }
    const entry = this.scraped[series];
    const known = this.store.index.all.length;
    entry.ref ??= this.store.series(entry.labels);
    if (this.store.index.all.length > known) this.seriesBytes += seriesBytes(entry.labels);
    if (time === this.time) this.present.add(entry.ref);
    this.sampleBytes += bytes;
    return entry.ref;
  }
}
