import type { NativeHistogram } from '../model/histogram/histogram';
import { HASH_MASK, hashText, mixHash } from '../model/labels/hash';
import { compareLabels, formatSeries, type Labels } from '../model/labels/labels';
import type { Exemplar, MetricMetadata } from '../model/metadata';
import { pastLimit } from './errors';
import { MAX_SAMPLES, MAX_SERIES } from './limits';
import type { Position } from './diagnostics';

/** Numbers the series of all files in one load. */
export class SeriesTable {
  readonly labels: Labels[] = [];
  /** Open addressing: a series whose hash is taken has the next free one. */
  private readonly ids = new Map<number, number>();
  private readonly maxSeries: number;
  /** The labels that were hashed last, with the hash of each string: the next mostly have the same. */
  private latest: Labels = [];
  private readonly latestHashes: number[] = [];

  constructor(maxSeries = MAX_SERIES) {
    this.maxSeries = maxSeries;
  }

  idOf(labels: Labels): number {
    const slot = this.slotOf(labels);
    let id = this.ids.get(slot);
    if (id === undefined) {
      if (this.labels.length >= this.maxSeries) throw pastLimit(this.maxSeries, 'series');
      id = this.labels.push(labels) - 1;
      this.ids.set(slot, id);
    }
    return id;
  }

  /** Forgets all but the first `count`. Those never had to step over a later one, so they are still found. */
  truncate(count: number): void {
    this.labels.length = count;
    for (const [slot, id] of this.ids) if (id >= count) this.ids.delete(slot);
  }

  private slotOf(labels: Labels): number {
    const { latest, latestHashes } = this;
    let hash = 0;
    for (let i = 0; i < labels.length; i++) {
      if (labels[i] !== latest[i]) latestHashes[i] = hashText(labels[i]);
      hash = mixHash(hash, latestHashes[i]);
    }
    this.latest = labels;
    for (let slot = hash & HASH_MASK; ; slot = (slot + 1) & HASH_MASK) {
      const id = this.ids.get(slot);
      if (id === undefined || compareLabels(this.labels[id], labels) === 0) return slot;
    }
  }
}

export type SampleValue = number | NativeHistogram | 'stale';

/** The time of a sample or exemplar that states none. */
export const NO_TIME = NaN;
/** In place of its series: a sample that turned out to be unusable. */
export const DROPPED = -1;

function grown<Column extends Int32Array | Float64Array>(old: Column, larger: Column): Column {
  larger.set(old);
  return larger;
}

/**
 * One file's samples, as columns in the file's order. They wait here because their times may depend on the end of the
 * file and on other files, and so that a file that is refused half-way leaves nothing behind.
 */
export class Batch {
  readonly table: SeriesTable;
  /** How much of the limit on samples the files before it have left. */
  readonly maxSamples: number;
  /** Recorded with each sample; 0 in a format without lines. */
  line = 0;
  length = 0;
  series = new Int32Array(0);
  times = new Float64Array(0);
  lines = new Int32Array(0);
  /** 0 where a sample has none. */
  startTimes: Float64Array | undefined = undefined;
  /** An exemplar without a time takes that of its sample. */
  readonly exemplars: { readonly sample: number; readonly exemplar: Exemplar }[] = [];
  readonly families = new Map<string, MetricMetadata>();
  private floats = new Float64Array(0);
  /** By sample, the values that are not floats. */
  private readonly others = new Map<number, SampleValue>();
  private extraCost = 0;

  constructor(table: SeriesTable, maxSamples = MAX_SAMPLES) {
    this.table = table;
    this.maxSamples = maxSamples;
  }

  /** How much of the limit on samples it uses. */
  get cost(): number {
    return this.length + Math.ceil(this.extraCost);
  }

  /** Returns the sample's index. */
  add(series: number, time: number, value: SampleValue, startTime = 0): number {
    const at = this.length;
    if (at === this.series.length) this.grow();
    this.series[at] = series;
    this.times[at] = time;
    this.lines[at] = this.line;
    if (typeof value === 'number') this.floats[at] = value;
    else this.setOther(at, value);
    if (startTime !== 0) (this.startTimes ??= new Float64Array(this.series.length))[at] = startTime;
    return this.length++;
  }

  addLabelled(labels: Labels, time: number, value: SampleValue, startTime?: number): number {
    return this.add(this.table.idOf(labels), time, value, startTime);
  }

  addExemplars(sample: number, exemplars: readonly Exemplar[]): void {
    for (const exemplar of exemplars) this.exemplars.push({ sample, exemplar });
  }

  valueAt(sample: number): SampleValue {
    const float = this.floats[sample];
    return Number.isNaN(float) ? (this.others.get(sample) ?? float) : float;
  }

  labelsAt(sample: number): Labels {
    return this.table.labels[this.series[sample]];
  }

  /** For an error that shows only after the sample's line is gone. */
  positionOf(sample: number): Position {
    return { line: this.lines[sample] || undefined, text: formatSeries(this.labelsAt(sample)) };
  }

  private setOther(at: number, value: SampleValue): void {
    // A histogram takes the memory of many floats, so it counts as that many.
    const buckets =
      typeof value === 'object' ? value.positive.counts.length + value.negative.counts.length : 0;
    this.extraCost += 8 + buckets / 2;
    if (at + this.extraCost > this.maxSamples) throw pastLimit(MAX_SAMPLES, "floats' worth of samples");
    this.floats[at] = NaN;
    this.others.set(at, value);
  }

  private grow(): void {
    if (this.cost >= this.maxSamples) throw pastLimit(MAX_SAMPLES, 'samples');
    const capacity = Math.min(Math.max(256, 2 * this.length), this.maxSamples);
    this.series = grown(this.series, new Int32Array(capacity));
    this.times = grown(this.times, new Float64Array(capacity));
    this.lines = grown(this.lines, new Int32Array(capacity));
    this.floats = grown(this.floats, new Float64Array(capacity));
    this.startTimes &&= grown(this.startTimes, new Float64Array(capacity));
  }
}
