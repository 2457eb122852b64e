import { compensated, roundingError } from '../math/compensated';
import { NO_BUCKETS, type BucketCounts, type NativeHistogram, type ResetHint } from './histogram';
import { coarserIndex, commonLayout, sameLayout, type Layout } from './layout';

/** Compensated running totals, kept by ascending index. Arrays are no longer than need be: a query has thousands. */
class Totals {
  /** Shared with histograms, so replaced rather than changed. */
  indexes: readonly number[];
  sums: number[];
  errors: number[];

  constructor(indexes: readonly number[]) {
    this.indexes = indexes;
    // Adding to -0 changes nothing, and it makes these arrays of floats from the start.
    this.sums = indexes.map(() => -0);
    this.errors = this.sums.slice();
  }

  addAt(at: number, term: number): void {
    const { sums, errors } = this;
    const known = sums[at];
    sums[at] = known + term;
    errors[at] += roundingError(known, term, known + term);
  }

  /** Adds buckets for as long as they are the very ones that it has, which is usual. Returns how many. */
  addAligned(buckets: readonly number[], counts: readonly number[], factor: number): number {
    const { indexes, sums, errors } = this;
    const length = Math.min(indexes.length, buckets.length);
    let at = 0;
    for (; at < length && (indexes === buckets || indexes[at] === buckets[at]); at++) {
      // `addAt`, spelt out: this is the hottest loop of a query on histograms.
      const known = sums[at];
      const term = counts[at] * factor;
      sums[at] = known + term;
      errors[at] += roundingError(known, term, known + term);
    }
    return at;
  }

  /** Looks for the index from position `from` on, and returns where it is. */
  add(index: number, term: number, from: number): number {
    let at = from;
    while (at < this.indexes.length && this.indexes[at] < index) at++;
    if (at === this.indexes.length || this.indexes[at] !== index) {
      this.indexes = this.indexes.toSpliced(at, 0, index);
      this.sums.splice(at, 0, -0);
      this.errors.splice(at, 0, -0);
    }
    this.addAt(at, term);
    return at;
  }
}

const OVERALL = [0, 1, 2];
const [COUNT, SUM, ZERO_COUNT] = OVERALL;

export function combinedHint(a: ResetHint, b: ResetHint): ResetHint {
  if (a === b) return a;
  return a === 'gauge' || b === 'gauge' ? 'gauge' : 'unknown';
}

/** A compensated sum of compatible histograms. Its layout coarsens as far as its terms need. */
export class HistogramSum {
  layout: Layout;
  private hint: ResetHint;
  private overall = new Totals(OVERALL);
  private positive: Totals;
  private negative: Totals;

  /** `layout` may be coarser than the first term's. */
  constructor(first: NativeHistogram, layout: Layout = first) {
    this.layout = layout;
    this.hint = first.resetHint;
    const kept = sameLayout(first, layout);
    this.positive = new Totals(kept ? first.positive.indexes : []);
    this.negative = new Totals(kept ? first.negative.indexes : []);
    this.absorb(first, 1);
  }

  add(term: NativeHistogram, factor = 1): this {
    if (!sameLayout(this.layout, term)) {
      const layout = commonLayout(this.total(), term);
      if (!sameLayout(this.layout, layout)) this.rebuild(layout, 1);
    }
    this.hint = combinedHint(this.hint, term.resetHint);
    this.absorb(term, factor);
    return this;
  }

  scale(factor: number): void {
    this.rebuild(this.layout, factor);
  }

  total(): NativeHistogram {
    return this.snapshot(compensated);
  }

  private rebuild(layout: Layout, factor: number): void {
    const parts = [this.snapshot((sum) => sum), this.snapshot((_, error) => compensated(0, error))];
    this.layout = layout;
    this.overall = new Totals(OVERALL);
    this.positive = new Totals([]);
    this.negative = new Totals([]);
    for (const part of parts) this.absorb(part, factor);
  }

  private snapshot(read: (sum: number, error: number) => number): NativeHistogram {
    const values = ({ sums, errors }: Totals) => sums.map((sum, i) => read(sum, errors[i]));
    const side = (totals: Totals): BucketCounts =>
      totals.indexes.length === 0 ? NO_BUCKETS : { indexes: totals.indexes, counts: values(totals) };
    const overall = values(this.overall);
    return {
      schema: this.layout.schema,
      count: overall[COUNT],
      sum: overall[SUM],
      zeroThreshold: this.layout.zeroThreshold,
      zeroCount: overall[ZERO_COUNT],
      positive: side(this.positive),
      negative: side(this.negative),
      customValues: this.layout.customValues,
      resetHint: this.hint,
    };
  }

  private absorb(term: NativeHistogram, factor: number): void {
    this.overall.addAt(COUNT, term.count * factor);
    this.overall.addAt(SUM, term.sum * factor);
    this.overall.addAt(ZERO_COUNT, term.zeroCount * factor);
    const finer = sameLayout(term, this.layout) ? undefined : term;
    this.absorbSide(this.positive, term.positive, factor, finer);
    this.absorbSide(this.negative, term.negative, factor, finer);
  }

  private absorbSide(
    totals: Totals,
    { indexes, counts }: BucketCounts,
    factor: number,
    finer?: Layout,
  ): void {
    let i = finer ? 0 : totals.addAligned(indexes, counts, factor);
    for (let at = i; i < indexes.length; i++) {
      const index = finer ? coarserIndex(indexes[i], finer, this.layout) : indexes[i];
      if (index === undefined) this.overall.addAt(ZERO_COUNT, counts[i] * factor);
      else at = totals.add(index, counts[i] * factor, at);
    }
  }
}
