import { countBelow, countUpTo } from '../model/collections';
import { compareLabels, type Labels } from '../model/labels/labels';
import type { Exemplar } from '../model/metadata';
import type { SeriesRef } from '../model/sink';
import type { TimeRange } from '../model/time/time';
import { Columns } from './columns';
import { valueAt, type Samples, type SampleValue } from './storage';

/** What a series holds at one time. */
export type Entry = SampleValue | 'stale';

interface LateSample {
  readonly value: SampleValue;
  readonly startTime: number;
}

const NO_EXEMPLARS: readonly Exemplar[] = [];
const MIN_LATE_TO_MERGE = 32;

/** What most series never have. */
class Extras {
  readonly staleTimes: number[] = [];
  readonly exemplars: Exemplar[] = [];
  /** Samples that came out of order, by time. They are merged in batches, so that any order loads quickly. */
  readonly late = new Map<number, LateSample>();
}

export class Series {
  readonly ref: SeriesRef;
  readonly labels: Labels;
  /** The time of the latest sample. */
  lastTime = -Infinity;
  /** A lone float needs no columns, which would make a large scrape several times larger. */
  private loneValue = NaN;
  private columns: Columns | undefined = undefined;
  private extras: Extras | undefined = undefined;

  constructor(ref: SeriesRef, labels: Labels) {
    this.ref = ref;
    this.labels = labels;
  }

  get sampleCount(): number {
    if (!this.columns) return this.lastTime === -Infinity ? 0 : 1;
    return this.columns.length + (this.extras?.late.size ?? 0);
  }

  /** In time order. */
  get exemplars(): readonly Exemplar[] {
    return this.extras?.exemplars ?? NO_EXEMPLARS;
  }

  samples(): Samples {
    if (this.extras?.late.size) this.mergeLate(this.extras.late);
    const columns = this.columns ?? this.loneColumns(1);
    if (this.extras) columns.staleTimes = this.extras.staleTimes;
    return columns;
  }

  samplesIn({ start, end }: TimeRange): number {
    if (this.lastTime < start) return 0;
    if (!this.columns) return Number(this.sampleCount > 0 && this.lastTime <= end);
    const { times, length } = this.samples();
    const upToEnd = this.lastTime <= end ? length : countUpTo(times, end, length);
    return times[0] >= start ? upToEnd : upToEnd - countBelow(times, start, upToEnd);
  }

  hasStaleMarkerIn({ start, end }: TimeRange): boolean {
    const times = this.extras?.staleTimes;
    return times !== undefined && times[countBelow(times, start)] <= end;
  }

  entryAt(time: number): Entry | undefined {
    const { columns, extras } = this;
    if (extras?.staleTimes[countUpTo(extras.staleTimes, time) - 1] === time) return 'stale';
    if (time > this.lastTime) return undefined;
    if (!columns) return time === this.lastTime ? this.loneValue : undefined;
    const index = countUpTo(columns.times, time, columns.length) - 1;
    return columns.times[index] === time ? valueAt(columns, index) : extras?.late.get(time)?.value;
  }

  /** The series must have no entry at this time. */
  addSample(time: number, value: SampleValue, startTime: number, expectedSamples: number): void {
    if (this.lastTime === -Infinity && typeof value === 'number' && startTime === 0) {
      this.loneValue = value;
      this.lastTime = time;
      return;
    }
    this.columns ??= this.loneColumns(expectedSamples);
    if (time > this.lastTime) {
      this.columns.push(time, value, startTime);
      this.lastTime = time;
      return;
    }
    const { late } = (this.extras ??= new Extras());
    late.set(time, { value, startTime });
    if (late.size > MIN_LATE_TO_MERGE + this.columns.length / 8) this.mergeLate(late);
  }

  addStaleMarker(time: number): void {
    const { staleTimes } = (this.extras ??= new Extras());
    staleTimes.splice(countUpTo(staleTimes, time), 0, time);
  }

  /** A target shows an exemplar on every scrape until it has a new one; it is kept once. */
  addExemplar(exemplar: Exemplar): void {
    const { exemplars } = (this.extras ??= new Extras());
    const at = exemplars.findLastIndex(({ time }) => time <= exemplar.time) + 1;
    for (let i = at - 1; exemplars[i]?.time === exemplar.time; i--) {
      if (sameObservation(exemplars[i], exemplar)) return;
    }
    exemplars.splice(at, 0, exemplar);
  }

  dropBefore(time: number): void {
    const old = this.samples();
    const first = countBelow(old.times, time, old.length);
    if (first === old.length) {
      this.columns = undefined;
      this.lastTime = -Infinity;
    } else if (first > 0) {
      // With room for the sample that a live scrape is about to add.
      this.columns = new Columns(old.length - first + 1);
      this.columns.pushFrom(old, first, old.length);
    }
    if (!this.extras) return;
    const { staleTimes, exemplars } = this.extras;
    staleTimes.splice(0, countBelow(staleTimes, time));
    exemplars.splice(0, exemplars.findLastIndex((exemplar) => exemplar.time < time) + 1);
  }

  private loneColumns(capacity: number): Columns {
    const columns = new Columns(capacity);
    if (this.lastTime !== -Infinity) columns.push(this.lastTime, this.loneValue, 0);
    return columns;
  }

  private mergeLate(late: Map<number, LateSample>): void {
    const old = this.columns ?? this.loneColumns(1);
    const merged = new Columns(old.length + late.size);
    let next = 0;
    for (const [time, { value, startTime }] of [...late].sort((a, b) => a[0] - b[0])) {
      merged.pushFrom(old, next, (next = countBelow(old.times, time, old.length)));
      merged.push(time, value, startTime);
    }
    merged.pushFrom(old, next, old.length);
    late.clear();
    this.columns = merged;
  }
}

function sameObservation(a: Exemplar, b: Exemplar): boolean {
  return Object.is(a.value, b.value) && compareLabels(a.labels, b.labels) === 0;
}
