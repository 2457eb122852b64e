import type { NativeHistogram } from '../../model/histogram/histogram';
import { labelsKey } from '../../model/labels/labels';
import { QueryError } from '../../model/query-error';
import type { Span } from '../../model/text/span';
import { grownLength, histogramPoints, type Budget } from '../budget';
import type { Context } from '../context';
import {
  anyPresent,
  noHistograms,
  readRows,
  type SeriesLabels,
  type Histograms,
  type Row,
  type Vector,
} from './vector';

/** A whole number for each key and step, 0 at first: who has claimed that step, say. */
export class Marks<Key> {
  /** Replaced as it grows, so read it after `offsetOf`. */
  cells = new Int32Array(0);
  private readonly offsets = new Map<Key, number>();
  private readonly steps: number;
  private readonly budget: Budget;

  constructor({ budget, timeline }: Context) {
    this.steps = timeline.count;
    this.budget = budget;
  }

  /** What it holds of the budget. */
  get points(): number {
    return (this.offsets.size * this.steps) / 2;
  }

  /** Where a key's cells start, if it has any. */
  find(key: Key): number | undefined {
    return this.offsets.get(key);
  }

  /** Where a key's cells start. They are added if need be. */
  offsetOf(key: Key): number {
    let offset = this.offsets.get(key);
    if (offset !== undefined) return offset;
    this.offsets.set(key, (offset = this.offsets.size * this.steps));
    this.budget.hold(this.steps / 2);
    if (offset + this.steps > this.cells.length) {
      const old = this.cells;
      this.cells = new Int32Array(grownLength(old.length, this.steps));
      this.cells.set(old);
    }
    return offset;
  }
}

export function sameLabelsError(span: Span): QueryError {
  return new QueryError('execution', 'vector cannot contain metrics with the same labelset', span);
}

/** A vector held in memory. Series `i` has the cells from `i * steps` on. It grows as series are added. */
export class Table implements Vector {
  readonly series: SeriesLabels[] = [];
  readonly steps: number;
  present = new Uint8Array(0);
  values = new Float64Array(0);
  /** By series. */
  readonly histograms: (Histograms | undefined)[] = [];
  /** What it holds of the budget. */
  points = 0;
  private readonly budget: Budget;
  private readonly expectedSeries: number;
  private readonly indexByLabels = new Map<string, number>();

  constructor({ budget, timeline }: Context, expectedSeries: number) {
    this.steps = timeline.count;
    this.budget = budget;
    this.expectedSeries = expectedSeries;
    this.hold(expectedSeries * this.steps);
    this.resize(expectedSeries * this.steps);
  }

  /** Adds a series with no values, and returns its index. */
  add(series: SeriesLabels): number {
    const index = this.series.length;
    const { steps, present } = this;
    if (index >= this.expectedSeries) this.hold(steps);
    if ((index + 1) * steps > present.length) this.resize(grownLength(present.length, steps));
    this.series.push(series);
    this.histograms.push(undefined);
    return index;
  }

  /** The series that an earlier call added with these labels, or else a new one. */
  findOrAdd(series: SeriesLabels): number {
    const key = labelsKey(series.labels);
    let index = this.indexByLabels.get(key);
    if (index === undefined) this.indexByLabels.set(key, (index = this.add(series)));
    return index;
  }

  append(series: SeriesLabels, row: Row): void {
    const index = this.add(series);
    this.present.set(row.present, index * this.steps);
    this.values.set(row.values, index * this.steps);
    row.histograms?.forEach((histogram, step) => histogram && this.setHistogram(index, step, histogram));
  }

  /** Copies some steps of a row into a series. Two values for one step would be two series with the same labels. */
  merge(index: number, row: Row, from: number, to: number, span: Span): void {
    const { present, values } = this;
    for (let step = from, cell = index * this.steps + from; step < to; step++, cell++) {
      if (row.present[step] === 0) continue;
      if (present[cell] !== 0) throw sameLabelsError(span);
      present[cell] = 1;
      values[cell] = row.values[step];
      const histogram = row.histograms?.[step];
      if (histogram) this.setHistogram(index, step, histogram);
    }
  }

  setFloat(index: number, step: number, value: number): void {
    this.present[index * this.steps + step] = 1;
    this.values[index * this.steps + step] = value;
  }

  setHistogram(index: number, step: number, histogram: NativeHistogram): void {
    this.hold(histogramPoints(histogram) + (this.histograms[index] ? 0 : this.steps));
    this.present[index * this.steps + step] = 1;
    (this.histograms[index] ??= noHistograms(this.steps))[step] = histogram;
  }

  hasValues(index: number): boolean {
    return anyPresent(this.present, index * this.steps, (index + 1) * this.steps);
  }

  read(index: number, row: Row): undefined {
    const { steps, present, values } = this;
    for (let step = 0, cell = index * steps; step < steps; step++, cell++) {
      row.present[step] = present[cell];
      row.values[step] = values[cell];
    }
    row.histograms = this.histograms[index]?.slice();
  }

  private hold(points: number): void {
    this.budget.hold(points);
    this.points += points;
  }

  private resize(cells: number): void {
    const { present, values } = this;
    this.present = new Uint8Array(cells);
    this.values = new Float64Array(cells);
    this.present.set(present);
    this.values.set(values);
  }
}

/** Computes every series, for work that needs them side by side. */
export async function toTable(vector: Vector, context: Context): Promise<Table> {
  if (vector instanceof Table) return vector;
  const table = new Table(context, vector.series.length);
  await readRows(vector, context, (row, index) => {
    if (!row.isEmpty) table.append(vector.series[index], row);
  });
  return table;
}
