import type { NativeHistogram } from '../../model/histogram/histogram';
import type { Labels } from '../../model/labels/labels';
import type { SampleValue } from '../../store/storage';
import type { Pacer } from '../../model/pacer';
import type { Budget } from '../budget';
import type { Timeline } from '../timeline';

/** What is known of a series before its values. */
export interface SeriesLabels {
  readonly labels: Labels;
  /** With delayed name removal: its name goes when the query ends. */
  readonly dropsName?: boolean;
}

export type Histograms = (NativeHistogram | undefined)[];

/** One series at every step. It is a buffer, reused from series to series. */
export class Row {
  readonly present: Uint8Array;
  readonly values: Float64Array;
  /** Set only at steps that are present. Each series gets an array of its own, which may be kept. */
  histograms: Histograms | undefined = undefined;

  constructor(steps: number) {
    this.present = new Uint8Array(steps);
    this.values = new Float64Array(steps);
  }

  get isEmpty(): boolean {
    return !anyPresent(this.present, 0, this.present.length);
  }

  reset(): void {
    this.present.fill(0);
    this.histograms = undefined;
  }

  /** `undefined` leaves a gap. */
  set(step: number, value: SampleValue | undefined): void {
    this.present[step] = value === undefined ? 0 : 1;
    if (typeof value === 'object') {
      (this.histograms ??= noHistograms(this.present.length))[step] = value;
      return;
    }
    if (value !== undefined) this.values[step] = value;
    if (this.histograms) this.histograms[step] = undefined;
  }

  dropHistograms(from: number, to: number): void {
    for (let step = from; this.histograms && step < to; step++)
      if (this.histograms[step]) this.set(step, undefined);
  }
}

export function noHistograms(steps: number): Histograms {
  return new Array<NativeHistogram | undefined>(steps).fill(undefined);
}

export function anyPresent(present: Uint8Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (present[i] !== 0) return true;
  return false;
}

/**
 * An instant vector at every step. Labels are known at once; values are computed a series at a time, on request, so
 * that `sum(rate(x[5m]) * 8)` passes through one buffer. A series may turn out to have no value at any step.
 */
export interface Vector {
  readonly series: readonly SeriesLabels[];
  /**
   * Fills the row with one series. Read each series once, in order. A promise means that samples are loading, or
   * that it is time to pause: call again afterwards with the same arguments, and the work goes on where it stopped.
   */
  read(index: number, row: Row): Promise<void> | undefined;
}

/** Handles some steps of a series. A long row comes in several stretches, so that a query can be stopped inside it. */
export type RowVisitor = (row: Row, index: number, from: number, to: number) => void;

/** A step with a histogram takes about as long as this many with floats. */
export const WORK_PER_HISTOGRAM = 200;
export const WORK_PER_STRETCH = 50_000;

export interface RowContext {
  readonly timeline: Timeline;
  readonly budget: Budget;
  readonly pacer: Pacer;
}

export function newRow({ budget, timeline }: RowContext): Row {
  budget.hold(timeline.count);
  return new Row(timeline.count);
}

/** Changes each row as it is read. */
export function mapRows(input: Vector, { pacer }: RowContext, change: RowVisitor, workPerFloat = 1): Vector {
  let next: number | undefined;
  return {
    series: input.series,
    read(index, row) {
      const wait = next === undefined && input.read(index, row);
      if (wait) return wait;
      const steps = row.present.length;
      const workPerStep = row.histograms ? WORK_PER_HISTOGRAM : workPerFloat;
      for (next ??= 0; next < steps;) {
        const from: number = next;
        next = Math.min(steps, from + WORK_PER_STRETCH / workPerStep);
        change(row, index, from, next);
        if (pacer.due((next - from) * workPerStep + 1)) return pacer.pause();
      }
      next = undefined;
      return undefined;
    },
  };
}

/** Reads every series, and visits each whole row. */
export async function readRows(
  vector: Vector,
  context: RowContext,
  visit: (row: Row, index: number) => void,
): Promise<void> {
  const { pacer } = context;
  const row = newRow(context);
  for (let index = 0; index < vector.series.length; index++) {
    for (let wait; (wait = vector.read(index, row));) await wait;
    visit(row, index);
    if (pacer.due(row.present.length + 10)) await pacer.pause();
  }
}

/** Reads every series, for work that may be slow. */
export function visitRows(
  vector: Vector,
  context: RowContext,
  visit: RowVisitor,
  workPerFloat = 1,
): Promise<void> {
  return readRows(mapRows(vector, context, visit, workPerFloat), context, () => undefined);
}

export function withSeries(vector: Vector, series: readonly SeriesLabels[]): Vector {
  return { series, read: (index, row) => vector.read(index, row) };
}
