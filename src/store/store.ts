import { sameHistogram } from '../model/histogram/equality';
import type { NativeHistogram } from '../model/histogram/histogram';
import type { Labels } from '../model/labels/labels';
import type { Matcher } from '../model/labels/matchers';
import type { Exemplar, MetadataByFamily, MetricMetadata } from '../model/metadata';
import { pacedMap } from '../model/pacer';
import type { SampleSink, SeriesRef } from '../model/sink';
import type { TimeRange } from '../model/time/time';
import { LabelIndex } from './label-index';
import type { Entry, Series } from './series';
import { cardinalities, medianInterval } from './statistics';
import { valueAt, type ReadOptions, type SampleValue, type SeriesSet, type Storage } from './storage';

const SERIES_SAMPLED = 200;

function sameEntry(a: Entry, b: Entry): boolean {
  return typeof a === 'object' && typeof b === 'object' ? sameHistogram(a, b) : Object.is(a, b);
}

function replaySeries(series: Series, sink: SampleSink): void {
  const ref = sink.series(series.labels);
  const samples = series.samples();
  const { staleTimes = [] } = samples;
  let marker = 0;
  for (let i = 0; i < samples.length; i++) {
    const time = samples.times[i];
    while (staleTimes[marker] < time) sink.stale(ref, staleTimes[marker++]);
    const value = valueAt(samples, i);
    const startTime = samples.startTimes?.[i] || undefined;
    if (typeof value === 'number') sink.float(ref, time, value, startTime);
    else sink.histogram(ref, time, value, startTime);
  }
  while (marker < staleTimes.length) sink.stale(ref, staleTimes[marker++]);
  for (const exemplar of series.exemplars) sink.exemplar(ref, exemplar);
}

/** They are in memory already, so one batch will do. */
async function* loadSeries(series: readonly Series[], indexes: readonly number[]) {
  yield { length: indexes.length, at: (position: number) => series[indexes[position]].samples() };
}

/** Series in memory. Samples may arrive in any order, and while queries run. */
export class Store implements SampleSink, Storage {
  readonly index = new LabelIndex();
  /** Called during the write that is dropped because its series already has a different value at that time. */
  onConflict: ((labels: Labels, time: number) => void) | undefined = undefined;
  private readonly metadataByFamily = new Map<string, MetricMetadata>();
  private populatedSeries = 0;
  private samples = 0;
  private firstTime = Infinity;
  private lastTime = -Infinity;
  private readonly samplesPerSeries: number;

  /** A writer that knows how long its series will be saves their columns from growing step by step. */
  constructor({ samplesPerSeries = 2 } = {}) {
    this.samplesPerSeries = samplesPerSeries;
  }

  /** Series with at least one sample. */
  get seriesCount(): number {
    return this.populatedSeries;
  }

  /** Floats and histograms; stale markers are not samples. */
  get sampleCount(): number {
    return this.samples;
  }

  /** From the first sample to the last. */
  get span(): TimeRange | undefined {
    return this.samples === 0 ? undefined : { start: this.firstTime, end: this.lastTime };
  }

  get families(): MetadataByFamily {
    return this.metadataByFamily;
  }

  /** Judged from some series spread through the store. */
  async sampleInterval(): Promise<number | undefined> {
    if (this.samples === this.populatedSeries) return undefined;
    const repeated = this.index.all.filter(({ sampleCount }) => sampleCount > 1);
    const stride = Math.ceil(repeated.length / SERIES_SAMPLED);
    return medianInterval(repeated.filter((_, i) => i % stride === 0).map((series) => series.samples()));
  }

  /** Oldest first. */
  async select(matchers: readonly Matcher[], range: TimeRange, options: ReadOptions): Promise<SeriesSet> {
    const { pacer, labelsOnly } = options;
    const series: Series[] = [];
    const whole = range.start <= this.firstTime && range.end >= this.lastTime;
    let sampleCount = 0;
    for (const one of await this.index.select(matchers, pacer)) {
      const count = whole ? one.sampleCount : one.samplesIn(range);
      if (count > 0 || (!labelsOnly && one.hasStaleMarkerIn(range))) series.push(one);
      sampleCount += count;
      if (pacer.due(10)) await pacer.pause();
    }
    return { series, sampleCount, load: (indexes) => loadSeries(series, indexes) };
  }

  async exemplars(matchers: readonly Matcher[], { start, end }: TimeRange, { pacer }: ReadOptions) {
    const found = await pacedMap(
      await this.index.select(matchers, pacer),
      pacer,
      ({ labels, exemplars }) => ({
        labels,
        exemplars: exemplars.filter(({ time }) => time >= start && time <= end),
      }),
    );
    return found.filter(({ exemplars }) => exemplars.length > 0);
  }

  async statistics(limit: number, { pacer }: ReadOptions) {
    return { seriesCount: this.seriesCount, ...(await cardinalities(this.index, limit, pacer)) };
  }

  series(labels: Labels): SeriesRef {
    return this.index.findOrAdd(labels).ref;
  }

  float(ref: SeriesRef, time: number, value: number, startTime = 0): void {
    this.addSample(this.resolve(ref), time, value, startTime);
  }

  histogram(ref: SeriesRef, time: number, histogram: NativeHistogram, startTime = 0): void {
    this.addSample(this.resolve(ref), time, histogram, startTime);
  }

  stale(ref: SeriesRef, time: number): void {
    const series = this.resolve(ref);
    if (this.isFree(series, time, 'stale')) series.addStaleMarker(time);
  }

  exemplar(ref: SeriesRef, exemplar: Exemplar): void {
    this.resolve(ref).addExemplar(exemplar);
  }

  /** What a later call says replaces what an earlier one said; what it leaves out is kept. */
  metadata(family: string, { type, help, unit }: MetricMetadata): void {
    const known = this.metadataByFamily.get(family);
    this.metadataByFamily.set(family, {
      type: type === 'unknown' && known ? known.type : type,
      help: help || (known?.help ?? ''),
      unit: unit || (known?.unit ?? ''),
    });
  }

  /** Forgets everything older than `time`. A series left with no sample goes, and its handle with it. */
  dropBefore(time: number): void {
    if (time <= this.firstTime) return;
    for (const series of this.index.all) series.dropBefore(time);
    this.index.retain((series) => series.sampleCount > 0);
    this.populatedSeries = this.index.all.length;
    this.samples = 0;
    this.firstTime = Infinity;
    for (const series of this.index.all) {
      this.samples += series.sampleCount;
      this.firstTime = Math.min(this.firstTime, series.samples().times[0]);
    }
    if (this.samples === 0) this.lastTime = -Infinity;
  }

  /** Writes all that it holds to another sink: metadata, then a series at a time in time order. */
  replay(sink: SampleSink): void {
    for (const [family, metadata] of this.metadataByFamily) sink.metadata(family, metadata);
    for (const series of this.index.all) replaySeries(series, sink);
  }

  private resolve(ref: SeriesRef): Series {
    const series = this.index.get(ref);
    if (!series)
      throw new RangeError(`Series ${ref} is not in the store; it may have been dropped as too old.`);
    return series;
  }

  private isFree(series: Series, time: number, entry: Entry): boolean {
    if (!Number.isFinite(time)) throw new RangeError(`A sample's time must be finite, not ${time}.`);
    const existing = series.entryAt(time);
    if (existing !== undefined && !sameEntry(existing, entry)) this.onConflict?.(series.labels, time);
    return existing === undefined;
  }

  private addSample(series: Series, time: number, value: SampleValue, startTime: number): void {
    if (!this.isFree(series, time, value)) return;
    if (series.lastTime === -Infinity) this.populatedSeries++;
    series.addSample(time, value, startTime, this.samplesPerSeries);
    this.samples++;
    if (time < this.firstTime) this.firstTime = time;
    if (time > this.lastTime) this.lastTime = time;
  }
}
