import { withoutEmptyBuckets } from '../../model/histogram/arithmetic';
import { metricName } from '../../model/labels/labels';
import { compensated, compensatedMean, OVERFLOW_SCALE, roundingError } from '../../model/math/compensated';
import { withoutParens } from '../../promql/walk';
import { ANNOTATIONS } from '../annotations';
import { histogramPoints } from '../budget';
import { HistogramTotal } from '../histogram-total';
import type { Table } from '../vectors/table';
import { visitRows, WORK_PER_HISTOGRAM, type Row } from '../vectors/vector';
import { groupTable, type Aggregator, type Grouped } from './groups';

/** A running total of histograms takes about this many times the memory of one. */
const TOTAL_SIZE_FACTOR = 4;

/** Compensated sums for each group and step. Floats are summed in the output table's own cells. */
class Totals {
  private readonly grouped: Grouped;
  private readonly table: Table;
  private readonly isMean: boolean;
  private readonly errors: Float64Array;
  private readonly counts: Int32Array;
  /** The cells of a mean whose sum would have overflowed, and is scaled down. */
  private readonly scaled = new Set<number>();
  /** By group, then by step. */
  private readonly histograms: ((HistogramTotal | undefined)[] | undefined)[];

  constructor(grouped: Grouped, table: Table, isMean: boolean) {
    this.grouped = grouped;
    this.table = table;
    this.isMean = isMean;
    this.errors = grouped.context.budget.floats(table.values.length);
    this.counts = grouped.context.budget.integers(table.values.length);
    this.histograms = table.series.map(() => undefined);
  }

  add(row: Row, index: number, from: number, to: number): void {
    if (row.histograms) this.takeHistograms(row, index, from, to);
    const offset = this.grouped.groupOf[index] * this.table.steps;
    if (this.isMean) this.scaleLargeTerms(row, offset, from, to);
    const { present, values } = row;
    const { errors, counts } = this;
    const sums = this.table.values;
    for (let step = from, cell = offset + from; step < to; step++, cell++) {
      if (present[step] === 0) continue;
      const known = sums[cell];
      const term = values[step];
      sums[cell] = known + term;
      errors[cell] += roundingError(known, term, known + term);
      counts[cell]++;
    }
  }

  finishFloats(group: number): void {
    const { errors, counts, isMean, scaled } = this;
    const { present, values, steps } = this.table;
    for (let cell = group * steps; cell < (group + 1) * steps; cell++) {
      if (counts[cell] === 0) continue;
      present[cell] = 1;
      if (!isMean) values[cell] = compensated(values[cell], errors[cell]);
      else values[cell] = compensatedMean(values[cell], errors[cell], counts[cell]);
      if (scaled.size > 0 && scaled.has(cell)) values[cell] /= OVERFLOW_SCALE;
    }
  }

  hasHistograms(group: number): boolean {
    return this.histograms[group] !== undefined;
  }

  finishHistogram(group: number, step: number): void {
    const sum = this.histograms[group]?.[step];
    if (!sum) return;
    const { node, context } = this.grouped;
    const cell = group * this.table.steps + step;
    if (this.counts[cell] > 0) {
      context.annotations.add(ANNOTATIONS.mixedKindsInAggregation(), withoutParens(node.expr));
      this.table.present[cell] = 0;
      return;
    }
    const histogram = sum.finish(context.annotations, withoutParens(node.expr));
    if (histogram) this.table.setHistogram(group, step, withoutEmptyBuckets(histogram));
  }

  private scaleLargeTerms({ present, values }: Row, offset: number, from: number, to: number): void {
    const sums = this.table.values;
    const anyScaled = this.scaled.size > 0;
    for (let step = from; step < to; step++) {
      if (present[step] !== 0 && (anyScaled || Math.abs(sums[offset + step] + values[step]) === Infinity))
        values[step] *= this.scaleFor(offset + step, values[step]);
    }
  }

  private scaleFor(cell: number, term: number): number {
    const sums = this.table.values;
    if (this.scaled.has(cell)) return OVERFLOW_SCALE;
    if (Math.abs(sums[cell] + term) !== Infinity || !Number.isFinite(term) || !Number.isFinite(sums[cell]))
      return 1;
    this.scaled.add(cell);
    sums[cell] *= OVERFLOW_SCALE;
    this.errors[cell] *= OVERFLOW_SCALE;
    return OVERFLOW_SCALE;
  }

  /** Adds the row's histograms, and leaves only its floats present. */
  private takeHistograms(row: Row, index: number, from: number, to: number): void {
    const { groupOf, input, context } = this.grouped;
    const metric = metricName(input.series[index].labels);
    const sums = (this.histograms[groupOf[index]] ??= new Array(this.table.steps).fill(undefined));
    for (let step = from; step < to; step++) {
      const histogram = row.histograms?.[step];
      if (!histogram) continue;
      row.present[step] = 0;
      const sum = sums[step];
      if (sum) sum.add(histogram, metric);
      else {
        context.budget.hold(TOTAL_SIZE_FACTOR * histogramPoints(histogram));
        sums[step] = new HistogramTotal(histogram, this.isMean);
      }
    }
  }
}

/** `sum` and `avg`. */
export function groupTotal(isMean: boolean): Aggregator {
  return async (grouped) => {
    const { input, context } = grouped;
    const { pacer } = context;
    const table = await groupTable(grouped);
    const totals = new Totals(grouped, table, isMean);
    await visitRows(input, context, (row, index, from, to) => totals.add(row, index, from, to));
    for (let group = 0; group < table.series.length; group++) {
      totals.finishFloats(group);
      if (pacer.due(table.steps)) await pacer.pause();
      for (let step = 0; totals.hasHistograms(group) && step < table.steps; step++) {
        totals.finishHistogram(group, step);
        if (pacer.due(WORK_PER_HISTOGRAM)) await pacer.pause();
      }
    }
    return table;
  };
}
